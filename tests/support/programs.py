"""From FlatZinc text to the runtime, with no command line between them."""

from fzncc.backend.lower import lower
from fzncc.frontend.reader import read
from fzncc.passes.pipeline import run_passes
from fzncc.runtime.search import Search
from fzncc.runtime.settings import Settings


def lowered(text):
    """The passes that drop solutions do not run, so that a small model keeps its variables."""
    return lower(run_passes(read(text.encode(), "model.fzn"), all_solutions=True))


def searched(program, **settings):
    search = Search(program, Settings(**settings))
    search.run(lambda: False)
    return search


def linear(name, coefficients, variables, constant):
    return f"constraint {name}({list(coefficients)}, [{', '.join(variables)}], {constant});"
