"""A damaged input gives a module that the passes can take, or a message with a line."""

import pytest
from support.mutations import mutations
from support.samples import ARRAYS, JSON, SAMPLES, SCALARS, SETS

from fzncc.frontend.reader import read
from fzncc.ir.errors import InputError
from fzncc.ir.parser import parse_module
from fzncc.ir.printer import print_module
from fzncc.ir.verify import Malformed, verify
from fzncc.passes.pipeline import run_passes


def read_text(text, file):
    return read(text.encode(), file)


def dumps():
    modules = [read_text(text, "") for text in SAMPLES.values()]
    return [*map(print_module, modules), *[print_module(run_passes(module)) for module in modules]]


@pytest.mark.parametrize(
    ("reader", "texts"),
    [(read_text, lambda: [SCALARS, ARRAYS, SETS]), (read_text, lambda: [JSON]), (parse_module, dumps)],
    ids=["flatzinc", "json", "ir"],
)
def test_damaged_input(reader, texts):
    accepted = 0
    for text in mutations(texts(), 500):
        try:
            module = reader(text, "in")
        except InputError as error:
            assert error.file == "in" and 1 <= error.line <= text.count("\n") + 1, text
            continue
        accepted += 1
        printed = print_module(module)
        assert print_module(parse_module(printed)) == printed, text
        try:
            verify(run_passes(module))
        except InputError as error:  # a pass may refuse what is past a limit, but not break a rule
            assert not isinstance(error, Malformed), text
    assert accepted > 10
