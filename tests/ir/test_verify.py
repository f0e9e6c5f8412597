"""Edited IR that breaks a rule gets the line of the edit."""

import pytest

import fzncc
from fzncc.ir.domain import BOOLEANS
from fzncc.ir.errors import InputError
from fzncc.ir.module import Module
from fzncc.ir.ops.linear import LE
from fzncc.ir.parser import parse_module
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Type, Var
from fzncc.ir.verify import Malformed, verify

START = """fzncc-ir 1
var %x : int 1..3
var %y : int 1..3
def %d : int -2..2 = linear %x - %y  level 1  @40
implicit all_different %x, %y
"""

# The last line of each edit is at fault.
EDITS = {
    "soft le %x 3": "syntax error: unexpected '3'",
    "soft shuffle %x": "unknown operation shuffle",
    "soft le %z, 0": "%z is not declared",
    "var %x : bool": "%x is declared twice",
    "var %z : int {}": "%z: its domain is empty",
    "var %z : bool 0..2": "%z: a Boolean must lie in 0..1",
    "var %z : int 0..99999999999999999999": "%z: its domain is outside the limit",
    "preserves everything": "expected solutions, optimum or nothing",
    "soft abs %x": "abs needs a result",
    "soft %x = abs %y, %d": "abs has too many arguments",
    "soft %x = times %y": "times needs an integer for y",
    "soft circuit %x, %y, last=1": "circuit takes successors, first, once each; found last",
    "soft %x = lookup %y, first=%x, cells=[1]": "lookup needs a constant for first",
    "soft %x = lookup %y, first=1, cells=$1": "unknown table $1",
    "soft %x = lookup %y, first=1, cells=[]": "soft lookup: the array is empty",
    "soft clause %x": "soft clause: literals must be an array of literals",
    "soft %x = le %y, 0": "soft le: a result must be of type bool",
    "soft %x = set_card %y": "soft set_card: a must be a set",
    "soft [%x] = loads %y, weights=[1], bins=[1, 2]": "soft loads: it has 2 results, not 1",
    "soft increasing %x, %y, strict=2": "soft increasing: strict must be 0 or 1",
    "structure le %x, 0": "structure le: it describes no structure",
    "soft tour %x, %y, 1, first=1, costs=[0, 1, 1, 1, 0, 1, 1, 1, 0]": "soft tour: its role must be `structure`",
    "def %d = abs %x": "def abs: %d is defined twice",
    "def 1 = abs %x": "def abs: it computes no variable",
    "def %e : int = abs %e": "def abs: the definitions of %e form a cycle",
    "implicit all_different %d, 1": "implicit all_different: %d is defined, so no move can set it",
    "implicit eq %x, 1": "implicit eq: %x is in another implicit statement",
    "recover %r : int = abs %x\nsoft le %r, 0": "soft le: %r has no value here",
    "recover %r : int = abs %x\nrecover %s : int = abs %r": "recover abs: %r has no value here",
    "output a : int = array1d(1..3, [%x])": "the index sets do not fit the 1 elements of a",
    "output a : bool = %x": "the output a holds %x, which is no known bool",
    "passes expand-sets\nvar %s : set 1..2": "%s is a set, and expand-sets has run",
    "passes guard-domains\ndef %e : int 0..1 = abs %d": "def abs: the type of %e does not cover its range 0..2",
    "passes order-invariants\ndef %e : int = abs %d  level 1": "def abs: %e needs a level above those that it reads",
}


def refusal(text):
    with pytest.raises(InputError) as raised:
        parse_module(text, "edited.ir")
    return str(raised.value)


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_that_breaks_a_rule(edit):
    line = (START + edit).count("\n") + 1
    assert refusal(f"{START}{edit}\nsatisfy").startswith(f"edited.ir:{line}: {EDITS[edit]}")


def test_the_goal_and_the_version():
    assert refusal(START) == "edited.ir:5: the text has no `satisfy`, `minimize` or `maximize`"
    assert refusal(START + "satisfy\nminimize %x") == "edited.ir:7: there is a second goal"
    assert refusal(START + "minimize %x + %y").startswith("edited.ir:6: the objective must be an integer")
    assert refusal("# old\nfzncc-ir 0\nsatisfy").startswith("edited.ir:2: the text must start with `fzncc-ir N`")
    assert refusal("fzncc-ir 99\nsatisfy").startswith("edited.ir:1: the text must start with `fzncc-ir N`")


def test_what_the_printer_does_not_write_but_a_person_might():
    module = parse_module(START + "soft le 2*%z+1,%x  # declared below\n  var %z:int 0..1\nmaximize %z")
    assert module.statements[-1].args.form == Sum((2, -1), (module.variables[-1], module.variables[0]), 1)


def test_a_narrow_definition_is_a_constraint_until_it_is_guarded():
    assert parse_module(START + "def %e : int 0..1 = abs %d\nsatisfy").statements[-1].results[0].domain == BOOLEANS


def test_a_pass_may_not_leave_a_variable_twice_in_a_linear_form():
    x = Var("x", Type.BOOL, BOOLEANS)
    with pytest.raises(Malformed, match="form must be a linear form"):
        verify(Module([x], [Statement(LE, (Sum((1, 1), (x, x)),))]))


def test_an_edit_that_only_the_final_check_can_find_is_bad_input():
    edited = START + "passes guard-domains, order-invariants\ndef %e : int = lookup %x, first=7, cells=[1]  level 1\n"
    with pytest.raises(InputError, match="a guard may be missing"):
        fzncc.compile_text(edited + "satisfy").solve(None, iterations=100)
