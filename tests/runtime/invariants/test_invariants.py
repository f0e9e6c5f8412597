"""Each invariant alone, against recomputation, through random moves, undos and commits."""

from random import Random

import pytest
from support import violation_measures as measures
from support.lone_invariant import MOST_VIOLATION, Arguments, LoneInvariant
from support.operations import HAVE_THEIR_OWN_TESTS, SEARCHED

from fzncc.ir.operation import OPERATIONS
from fzncc.ir.terms import bounds_of
from fzncc.runtime.inspection import Inspector
from fzncc.runtime.invariants import KINDS, regular

NAMES = sorted((set(KINDS) & set(SEARCHED)) - HAVE_THEIR_OWN_TESTS)
SIZES = {"small": (5, 1, 25), "large": (90, 1, 2), "wide": (6, 2**35, 4), "extreme": (6, 2**62, 4)}
STEPS = 24


def random_value(random, lone, decision, present):
    """Often the value of another input, or one next to it, since wide domains would never meet by chance."""
    low, high = lone.ranges[decision]
    near = random.choice([*present[:12], 0, low, high]) + random.choice([-1, 0, 0, 1])
    return near if low <= near <= high and random.random() < 0.6 else random.randint(low, high)


def random_move(random, lone, present):
    decisions = random.sample(range(len(present)), min(len(present), random.choice([1, 1, 2, 3, 50])))
    return {decision: random_value(random, lone, decision, present) for decision in decisions}


def outputs_of(lone, inspector):
    values = inspector.values()
    return [values[slot] for slot in lone.outputs]


def measure(lone, args):
    if lone.op.name in measures.WITHIN_BOUNDS:
        return measures.WITHIN_BOUNDS[lone.op.name](list(map(bounds_of, lone.args[0])), *args)
    return measures.PLAIN[lone.op.name](*args) if lone.op.name in measures.PLAIN else None


def check_outputs(lone, inspector):
    args, outputs = lone.operand_values(inspector.decisions()), outputs_of(lone, inspector)
    exact = lone.op.evaluate(*args)
    for slot, value in zip(lone.outputs, outputs, strict=True):
        assert lone.ranges[slot][0] <= value <= lone.ranges[slot][1], args
    if lone.op.is_predicate:
        assert (outputs[0] == 0) == exact, args
        if (expected := measure(lone, args)) is not None:
            assert outputs[0] == min(expected, MOST_VIOLATION), args
    elif exact is not None:
        assert outputs == (exact if lone.op.many_results else [exact]), args


def check_wish(random, lone, inspector):
    slot = random.choice(lone.outputs)
    before = inspector.values()
    wish = inspector.suggest(slot, random.choice([None, 0, random.randint(*lone.ranges[slot])]))
    may_blame_a_constant = lone.op.name in ("max", "min")  # if that is the extreme, nothing else can help
    assert wish is None or wish[0] < (lone.outputs[0] if may_blame_a_constant else len(lone.variables))
    assert set(inspector.culprits(slot)) <= set(range(len(lone.variables)))
    assert inspector.values() == before
    return wish


def check_purity(lone, inspector):
    fresh = Inspector(lone.program, seed=1)
    fresh.apply(dict(enumerate(inspector.decisions())))
    assert fresh.values() == inspector.values()


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("name", NAMES)
def test_equals_recomputation(name, size):
    check_random_moves(name, size)


@pytest.mark.parametrize("size", SIZES)
def test_a_large_automaton_has_a_cheaper_measure_that_is_also_zero_on_its_words(size, monkeypatch):
    monkeypatch.setattr(regular, "LARGEST_MEASURED", 0)
    monkeypatch.delitem(measures.WITHIN_BOUNDS, "regular")
    check_random_moves("regular", size)


def check_random_moves(name, size):
    length, scale, cases = SIZES[size]
    for case in range(cases):
        random = Random(f"{name} {size} {case}")
        lone = LoneInvariant(OPERATIONS[name], Arguments(random, length, scale).of(name))
        inspector = Inspector(lone.program, seed=case)
        committed = inspector.values()
        check_outputs(lone, inspector)
        for _ in range(STEPS):
            wish = check_wish(random, lone, inspector)
            granted = (
                wish
                and wish[0] < len(lone.variables)
                and wish[1] is not None
                and lone.ranges[wish[0]][0] <= wish[1] <= lone.ranges[wish[0]][1]
            )
            move = (
                dict([wish]) if granted and random.random() < 0.5 else random_move(random, lone, inspector.decisions())
            )
            inspector.apply(move)
            check_outputs(lone, inspector)
            if (roll := random.random()) < 0.3:
                inspector.undo()
                assert inspector.values() == committed
            elif roll < 0.7:
                inspector.commit()
                committed = inspector.values()
        check_purity(lone, inspector)
