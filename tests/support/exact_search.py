"""Runs exact search on FlatZinc that is given as a list of items."""

import os

from fzncc.compiler import compile_source
from fzncc.runtime.search import Search
from fzncc.runtime.settings import Settings
from fzncc.source import Source

DRAWS = int(os.environ.get("FZNCC_DRAWS", "3"))


def start(items, goal="satisfy", seed=0, iterations=50_000):
    text = "".join(f"{item};\n" for item in [*items, f"solve {goal}"])
    program = compile_source(Source(text.encode(), "test.fzn"), all_solutions=True).lowered.program
    return Search(program, Settings("repair", seed, all_solutions=True, iterations=iterations))


def count(items):
    search = start(items)
    assert search.run(lambda: False)
    return len(search.take_solutions())


def minimum(items, seed=0):
    search = start(items, "minimize cost", seed)
    assert search.run(lambda: False)
    return search.status().objective


def variables(stem, size, domain):
    names = [f"{stem}{i}" for i in range(size)]
    return names, [f"var {domain}: {name} :: output_var" for name in names]


def listed(terms):
    return f"[{', '.join(map(str, terms))}]"
