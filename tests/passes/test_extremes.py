"""Numbers near the limit of 64 bits, and chains far longer than Python's stack."""

from itertools import pairwise

import pytest

from fzncc.ir.domain import Domain
from fzncc.ir.errors import InputError
from fzncc.ir.module import Goal, Module, Preserves
from fzncc.ir.operation import SATURATED
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.parser import parse_module
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Type, Var
from fzncc.ir.verify import verify
from fzncc.passes.pipeline import run_passes

LENGTH = 2000


def compiled(text):
    return checked(parse_module(f"fzncc-ir 1\n{text}\n"))


def checked(module):
    run_passes(module)
    verify(module)
    for statement in module.statements:
        for form in [arg for arg in statement.args if isinstance(arg, Sum)]:
            reach = sum(abs(c) * max(-var.domain.low, var.domain.high) for c, var in form.items())
            assert reach + abs(form.constant) <= SATURATED
    return module


def test_an_unbounded_decision_gets_bounds_and_nothing_is_proven():
    module = compiled("var %x : int\nvar %y : int\nsoft ne %x - 2*%y, 5000000\nsatisfy")
    assert module.preserves is Preserves.NOTHING
    assert all(10**7 in var.domain and var.domain.high < 10**8 for var in module.variables)
    assert "x is unbounded" in module.remarks[0].text


def test_an_unbounded_variable_that_is_defined_costs_no_proof():
    module = compiled("var %x : int 0..9\nvar %y : int 0..9\nsoft %z : int = times %x, %y\nmaximize %z")
    assert module.preserves is not Preserves.NOTHING


def test_a_product_that_may_saturate_is_guarded():
    module = compiled(
        f"var %x : int {-(2**40)}..{2**40}\nsoft %z : int = times %x, %y\nvar %y : int 1..{2**40}\nmaximize %z"
    )
    assert module.preserves is Preserves.NOTHING
    assert any(s.role is Role.GUARD and SATURATED not in s.args[1] for s in module.statements)


def test_the_terms_of_a_sum_that_could_overflow_are_clamped():
    variables = "".join(f"var %{name} : int 0..{2**60}\n" for name in "xy")
    assert compiled(f"{variables}soft ne 9*%x - 7*%y, 1\nsatisfy").preserves is Preserves.NOTHING


def test_values_past_the_limit_are_refused():
    with pytest.raises(InputError, match="too large"):
        compiled(f"var %x : int {2**63 - 9}..{2**63 - 1}\nvar %y : int 0..9\nsoft ne %x - %y, {2**63 - 5}\nsatisfy")


def chain(domain):
    return [Var(f"x{number}", Type.INT, domain) for number in range(LENGTH)]


def test_a_chain_that_doubles_its_range_is_clamped_without_loss():
    xs, steps = chain(Domain.between(-9, 9)), [Var(f"d{n}", Type.INT, Domain.between(-20, 20)) for n in range(LENGTH)]
    links = [Sum((2, 1, -1), (a, step, b)) for (a, b), step in zip(pairwise(xs), steps, strict=False)]
    statements = [Statement(EQ, (link,), hint=link.variables[2]) for link in reversed(links)]
    module = checked(Module(xs + steps, statements, goal=Goal.MAXIMIZE, objective=xs[-1], searched=steps))
    assert module.preserves is Preserves.SOLUTIONS
    assert max(module.levels.values()) >= LENGTH - 1


def test_propagation_that_creeps_ends_at_its_budget():
    x, y = (Var(name, Type.INT, Domain.between(0, 10**15)) for name in "xy")
    creeping = [Statement(LE, (Sum((1, -1), pair, 1),)) for pair in ((x, y), (y, x))]
    assert checked(Module([x, y], creeping, searched=[x, y])).contradiction is None
