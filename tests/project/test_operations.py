"""Each step of CONTRIBUTING.md's "Adding a global constraint" that is left out fails a test here."""

import re

import pytest
from support.commands import ROOT
from support.operations import SEARCHED

from fzncc.frontend import LIBRARY
from fzncc.frontend.builtins.registry import find_builtin
from fzncc.runtime import invariants
from fzncc.runtime.strategies.exact import encodings

COMPUTED_AS_SUMS = {"linear", "le", "eq", "ne", "clause", "and", "abs"}  # by the engine itself
ENCODED_AS_ROWS = {"linear", "le", "eq", "ne", "clause", "and", "xor"}
MZN_FILES = sorted(LIBRARY.glob("fzn_*.mzn"))


def bodiless_predicates(path):
    """The name and the number of arguments of each predicate that MiniZinc passes on to the solver."""
    found = re.findall(r"^predicate (\w+)\(([^;=]*)\);", path.read_text(), re.M)
    return {name: parameters.count(":") for name, parameters in found}


def test_every_operation_has_an_invariant():
    assert set(SEARCHED) - COMPUTED_AS_SUMS - set(invariants.KINDS) == set(), "see runtime/invariants/"


def test_every_operation_has_an_exact_encoding():
    assert set(SEARCHED) - ENCODED_AS_ROWS - set(encodings.KINDS) == set(), "see runtime/strategies/exact/encodings/"


def test_every_operation_is_documented():
    pages = "".join((ROOT / "docs" / page).read_text() for page in ("constraints.md", "ir.md"))
    assert [name for name in SEARCHED if not re.search(rf"`{name}\b", pages)] == []


def test_the_reader_knows_every_predicate_that_the_library_keeps_whole():
    kept = [item for path in MZN_FILES for item in bodiless_predicates(path).items()]
    assert ("fzn_all_different_int", 1) in kept
    for name, arity in kept:
        find_builtin(name, arity)


@pytest.mark.parametrize("name", sorted(op.builtin_name for op in SEARCHED.values() if op.builtin_name))
def test_the_library_keeps_a_declared_builtin_whole(name):
    """Without its second file, MiniZinc would silently decompose the constraint wherever it is reified."""
    files = [path for path in MZN_FILES if {f"fzn_{name}", f"fzncc_{name}"} & set(bodiless_predicates(path))]
    passed_on = [path for path in MZN_FILES if f"fzncc_{name}(" in path.read_text()]
    assert files or passed_on, f"no file of frontend/mznlib/ declares fzn_{name}"
    is_function = any(op.builtin_name == name and not op.is_predicate for op in SEARCHED.values())
    for path in () if is_function else files:
        assert path.with_stem(f"{path.stem}_reif").exists()
