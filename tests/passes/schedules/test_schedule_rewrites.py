"""The passes that rewrite a schedule's constraints keep its solutions, and leave alone what they would not keep."""

from itertools import combinations, product
from random import Random

import pytest
from support.brute_force import solutions

from fzncc.frontend.reader import read
from fzncc.ir.evaluate import compute, holds
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.ops.packing import DISJUNCTIVE
from fzncc.passes.analysis.graph import all_but_definitions, definers, ordered_definitions
from fzncc.passes.definitions import select_definitions
from fzncc.passes.schedules import define_modes, define_orders, gather_disjunctions


def module_of(variables, constraints):
    lines = [f"var {domain}: {name} :: output_var;" for name, domain in variables.items()]
    text = "\n".join([*lines, *(f"constraint {constraint};" for constraint in constraints), "solve satisfy;"])
    return read(text.encode(), "test.fzn")


def run_keeping_solutions(module, rewrite):
    """Returns whether the pass changed anything."""
    variables, statements = list(module.variables), list(module.statements)
    expected = solutions(module, variables)
    rewrite.run(module)
    assert solutions(module, variables) == expected != set()
    return module.statements != statements


def switched(lead, trail, second_switch="b"):
    return module_of(
        {"x": "0..4", "y": "0..4", "b": "bool", "c": "bool", "p": "bool", "q": "bool"},
        [
            f"int_lin_le_reif([1, -1], [x, y], {-lead}, p)",
            f"int_lin_le_reif([-1, 1], [x, y], {-trail}, q)",
            "bool_clause([p], [b])",
            f"bool_clause([q, {second_switch}], [])",
        ],
    )


def with_big_constant(big, partner=False):
    other = (
        f"int_lin_le([-1, 1, {big}], [x, y, c], {big - 1})"
        if partner
        else f"int_lin_le([-1, 1, {-big}], [x, y, b], -1)"
    )
    constraints = [f"int_lin_le([1, -1, {big}], [x, y, b], {big - 2})", other, "int_lin_eq([1, 1], [b, c], 1)"]
    return module_of({"x": "0..4", "y": "0..4", "b": "0..1", "c": "0..1"}, constraints)


@pytest.mark.parametrize("module", [switched(2, 1), with_big_constant(9), with_big_constant(9, partner=True)])
def test_a_switch_between_two_orders_is_computed(module):
    assert run_keeping_solutions(module, define_orders)
    select_definitions.run(module)
    assert "b" in {var.name for var in definers(module)}


@pytest.mark.parametrize("module", [switched(1, -1), switched(2, 1, second_switch="c"), with_big_constant(3)])
def test_a_switch_that_the_times_do_not_decide_is_left(module):
    assert not run_keeping_solutions(module, define_orders)


def with_modes(*choice, bases="yyy"):
    variables = {"x": "0..6", "y": "0..2", "z": "0..1"} | dict.fromkeys("abcpqr", "bool")
    cases = zip("abc", "pqr", bases, (1, 4, 2), strict=True)
    constraints = [
        constraint
        for switch, truth, base, length in cases
        for constraint in (
            f"int_lin_eq_reif([1, -1], [x, {base}], {length}, {truth})",
            f"bool_clause([{truth}], [{switch}])",
        )
    ]
    return module_of(variables, [*constraints, *choice])


EXACTLY_ONE = "bool_lin_eq([1, 1, 1], [a, b, c], 1)"
AT_MOST_ONE, SOME = "bool_lin_le([1, 1, 1], [a, b, c], 1)", "bool_clause([a, b, c], [])"


@pytest.mark.parametrize("choice", [[EXACTLY_ONE], [AT_MOST_ONE, SOME]])
def test_the_cases_of_a_choice_become_one_equation(choice):
    module = with_modes(*choice)
    assert run_keeping_solutions(module, define_modes)
    assert [s.hint.name for s in module.statements if s.op is EQ and s.hint] == ["x"]
    assert not any(s.op is CLAUSE and s.args[0].negative for s in module.statements)


@pytest.mark.parametrize("module", [with_modes(AT_MOST_ONE), with_modes(SOME), with_modes(EXACTLY_ONE, bases="yyz")])
def test_cases_that_are_no_whole_choice_are_left(module):
    assert not run_keeping_solutions(module, define_modes)


def pairwise(count, lag, optional=False, missing=()):
    variables = {f"s{i}": "0..40" for i in range(count)} | {f"on{i}": "bool" for i in range(count)}
    constraints = []
    for i, j in combinations(range(count), 2):
        for a, b in [(i, j), (j, i)] * ((i, j) not in missing):
            variables[f"p{a}_{b}"] = "bool"
            constraints.append(f"int_lin_le_reif([1, -1], [s{a}, s{b}], {-lag(a, b)}, p{a}_{b})")
        if (i, j) not in missing:
            constraints.append(f"bool_clause([p{i}_{j}, p{j}_{i}], [{f'on{i}, on{j}' * optional}])")
    module = module_of(variables, constraints)
    select_definitions.run(module)
    return module


@pytest.mark.parametrize(
    ("lag", "optional"), [*product([lambda a, b: 1 + a % 3, lambda a, b: 1 + b % 3], [False, True])]
)
def test_a_machine_of_pairs_becomes_one_disjunctive_that_means_the_same(lag, optional):
    def is_solution(module, decisions):
        values = {var: decisions[var.name] for var in module.variables if var.name in decisions}
        for definition in ordered_definitions(module):
            values.update(zip(definition.results, compute(definition, values), strict=True))
        return all(holds(statement, values) for statement in all_but_definitions(module))

    before, after = pairwise(8, lag, optional), pairwise(8, lag, optional)
    gather_disjunctions.run(after)
    assert [statement.op for statement in all_but_definitions(after)] == [DISJUNCTIVE]
    random, verdicts = Random(0), set()
    for _ in range(200):
        decisions = {f"s{i}": 3 * place + random.randrange(2) for i, place in enumerate(random.sample(range(8), 8))}
        decisions |= {f"on{i}": int(random.random() < 0.8) for i in range(8)}
        verdicts.add(is_solution(before, decisions))
        assert is_solution(after, decisions) == is_solution(before, decisions)
    assert verdicts == {False, True}


@pytest.mark.parametrize(
    "module",
    [
        pairwise(5, lambda a, b: 2),
        pairwise(9, lambda a, b: 2 + (a * b) % 3),
        pairwise(9, lambda a, b: 2, missing=[(3, 4)]),
    ],
    ids=["small", "setups", "incomplete"],
)
def test_other_pairs_stay(module):
    gather_disjunctions.run(module)
    assert {statement.op for statement in module.statements} == {LE, CLAUSE}
