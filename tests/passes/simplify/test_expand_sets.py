"""That each set operation keeps its meaning is tested with the builtins, in `tests/frontend`."""

import pytest
from support.enumeration import output_tuples
from support.samples import SCALARS

from fzncc.frontend.reader import read
from fzncc.ir.domain import Domain
from fzncc.ir.errors import InputError
from fzncc.ir.parser import parse_module
from fzncc.ir.printer import print_module
from fzncc.passes.simplify import expand_sets


def expanded(text):
    module = read(text.encode(), "")
    expand_sets.run(module)
    return module


def test_a_module_without_sets_is_left_alone():
    assert print_module(expanded(SCALARS)) == print_module(read(SCALARS.encode(), ""))


def test_a_set_without_a_universe_gets_one_from_what_holds_it():
    module = expanded("""var set of int: a :: output_var; var set of int: b;
        constraint set_subset(a, b); constraint set_eq({7}, b); solve :: set_search([a], x, y, z) satisfy;""")
    assert output_tuples(module) == {(Domain.of([]),), (Domain.of([7]),)}
    assert [module.labels[var] for var in module.annotated] == ["a[7]"]


@pytest.mark.parametrize("universe", ["int", "1..1000000000"])
def test_a_universe_past_the_limit_is_refused(universe):
    with pytest.raises(InputError, match="give wide a smaller universe"):
        expanded(f"var set of 1..3: narrow; var set of {universe}: wide; solve satisfy;")


def test_a_set_gathered_from_booleans_in_edited_ir():
    text = "fzncc-ir 1\nvar %s : set 1..2\nvar %p : bool\nvar %q : bool\n"
    module = parse_module(text + "soft %s = set_of %p, %q, values=[2, 3]\nsatisfy\noutput s : set = %s")
    expand_sets.run(module)
    assert output_tuples(module) == {(Domain.of([]),), (Domain.of([2]),)}
