"""The global constraints' wishes are worth following, and a probe's work does not grow with the problem."""

from random import Random

import pytest
from support.lone_invariant import LoneInvariant

import fzncc.ir.ops  # noqa: F401
from fzncc.ir.domain import EMPTY, Domain
from fzncc.ir.operation import OPERATIONS
from fzncc.ir.terms import Type, Var
from fzncc.runtime.inspection import Inspector

N = 80


def variables(low, high, count=N):
    return tuple(Var(f"x{i}", Type.INT, Domain.between(low, high)) for i in range(count))


def sizes(count=N):
    return tuple(1 + i % 5 for i in range(count))


THREE_IN_A_ROW = (4, 2, (2, 1, 3, 0, 4, 0, 0, 1), 1, Domain.of([1]))
CASES = {  # arguments, and the value wanted of the first output
    "all_different": ((variables(1, N), EMPTY), 0),
    "all_equal": ((variables(1, 10**9),), 0),
    "member": ((variables(1, 10**9), 12345), 0),
    "nvalue": ((variables(1, 10**9),), 3),
    "count": ((variables(1, 10**9), 12345), 30),
    "among": ((variables(1, 10**9), Domain.of([5, 10**6])), 30),
    "loads": ((variables(1, 50), sizes(), tuple(range(1, 51))), 100),
    "arg_max": ((variables(1, 10**9), 1), 17),
    "arg_min": ((variables(1, 10**9), 1), 17),
    "circuit": ((variables(1, N), 1), 0),
    "subcircuit": ((variables(1, N), 1), 0),
    "inverse": ((variables(1, N), variables(1, N), 1, 1), 0),
    "table": ((variables(0, 10**6, 20), tuple(i**3 % 10**6 for i in range(2000))), 0),
    "regular": ((variables(1, 2), *THREE_IN_A_ROW), 0),
    "increasing": ((variables(1, 10**9, 12), 0), 0),
    "lex_less": ((variables(1, 10**9), (5,) * N, 1), 0),
    "value_precede_chain": ((tuple(range(1, 9)), variables(1, 8)), 0),
    "cumulative": ((variables(0, 5 * N // 2), sizes(), sizes()[::-1], 5), 0),
    "disjunctive": ((variables(0, 4 * N), sizes(), (1,) * N, 1), 0),
    "diffn": ((variables(0, 32), variables(0, 32), sizes(), sizes()[::-1], 1), 0),
}


@pytest.mark.parametrize("name", CASES)
def test_following_wishes_reaches_the_wanted_value(name):
    args, wanted = CASES[name]
    lone, random = LoneInvariant(OPERATIONS[name], args), Random(0)
    inspector, slot = Inspector(lone.program), lone.outputs[0]
    inspector.randomise()
    for _ in range(25 * N):
        if not (miss := abs(inspector.values()[slot] - wanted)):
            return
        decision, value = inspector.suggest(slot, wanted)
        inspector.apply({decision: random.randint(*lone.ranges[decision]) if value is None else value})
        if abs(inspector.values()[slot] - wanted) > miss and lone.op.is_predicate and random.random() < 0.9:
            inspector.undo()
        inspector.commit()
    pytest.fail(f"still {miss} away")


def test_invert_wishes_for_the_value_at_the_wanted_position():
    lone = LoneInvariant(OPERATIONS["invert"], (variables(5, 9, 5), 1, 5))
    assert Inspector(lone.program).suggest(lone.outputs[2], 4) == (3, 7)


def scaled(name, count, unit):
    lengths, side = tuple(unit * size for size in sizes(count)), int(4 * count**0.5) * unit
    return {
        "cumulative": (variables(0, count * unit, count), lengths, sizes(count), 8),
        "disjunctive": (variables(0, 3 * count * unit, count), lengths, (1,) * count, 0),
        "diffn": (variables(0, side, count), variables(0, side, count), lengths, lengths, 1),
    }[name]


@pytest.mark.parametrize("name", ["cumulative", "disjunctive", "diffn"])
def test_work_grows_with_neither_the_tasks_nor_the_horizon(name):
    def work_of_probes(count, unit):
        inspector = Inspector(LoneInvariant(OPERATIONS[name], scaled(name, count, unit)).program)
        inspector.randomise()
        before = inspector.work()
        return inspector.probe_randomly(2000) and inspector.work() - before

    assert max(work_of_probes(2000, 1), work_of_probes(200, 10**4)) < 2 * work_of_probes(200, 1)
