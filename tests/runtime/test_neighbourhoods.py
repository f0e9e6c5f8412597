"""The moves of an implicit constraint keep it true, reach each of its solutions, and honour wishes."""

from collections import Counter
from random import Random

import pytest
from support.implicit_statements import (
    GENERATORS,
    all_different,
    distinct_variables,
    one_hot,
    regular,
    solutions_of,
    table,
    variables,
)

from fzncc.backend.lower import lower
from fzncc.ir.domain import EMPTY, Domain
from fzncc.ir.errors import InputError
from fzncc.ir.evaluate import holds
from fzncc.ir.implicit import RULES
from fzncc.ir.module import Module
from fzncc.ir.ops.counting import ALL_DIFFERENT
from fzncc.ir.ops.linear import EQ
from fzncc.ir.ops.permutations import INVERSE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum
from fzncc.runtime.inspection import Inspector

SEEDS = 100


def inspect(statement, seed=0):
    module = Module(distinct_variables(statement), [statement.with_role(Role.IMPLICIT)])
    inspector = Inspector(lower(module).program, seed)
    inspector.randomise()
    return inspector


def cases(generate):
    for seed in range(SEEDS):
        statement = generate(Random(seed))
        is_refused = statement.op is EQ and RULES[EQ].objection(statement)
        if distinct_variables(statement) and not is_refused and (solutions := solutions_of(statement)):
            yield seed, statement, solutions, inspect(statement, seed)


def after(state, move):
    return tuple(move.get(decision, value) for decision, value in enumerate(state))


def permutation(count):
    return Statement(ALL_DIFFERENT, (variables("x", [Domain.between(1, count)] * count), EMPTY))


@pytest.mark.parametrize("generate", GENERATORS)
def test_moves_stay_among_the_solutions_and_reach_all(generate):
    for seed, statement, solutions, inspector in cases(generate):
        random, reached = Random(seed), {tuple(inspector.decisions())}
        for step in range(3000 + 300 * len(solutions)):
            if reached == solutions and step > 50:
                break
            state, decision = tuple(inspector.decisions()), random.randrange(len(distinct_variables(statement)))
            wish = random.choice([None, None, random.randint(-3, 8)])
            for move in inspector.numbered_moves(decision) if step < 50 else ():
                assert after(state, move) in solutions and move[decision] != state[decision], seed
            if move := inspector.propose(decision, wish):
                assert after(state, move) in solutions and move[decision] != state[decision], seed
                reached.add(after(state, move))
                inspector.make(move)
        assert reached == solutions, seed


@pytest.mark.parametrize("generate", GENERATORS)
def test_a_broken_state_is_noticed_and_started_afresh(generate):
    for seed, statement, solutions, inspector in cases(generate):
        random = Random(seed)
        for _ in range(10):
            state = tuple(random.choice(list(var.domain)) for var in distinct_variables(statement))
            inspector.make(dict(enumerate(state)))
            assert inspector.holds() == (state in solutions), seed
            inspector.randomise()
            assert tuple(inspector.decisions()) in solutions and inspector.holds(), seed


@pytest.mark.parametrize("generate", [all_different, table, regular, one_hot])
def test_a_wish_that_a_solution_has_is_honoured(generate):
    for seed, _, solutions, inspector in cases(generate):
        state = inspector.decisions()
        for decision, value in {(i, value) for row in solutions for i, value in enumerate(row) if value != state[i]}:
            moves = filter(None, (inspector.propose(decision, value) for _ in range(30)))
            assert {move[decision] for move in moves} == {value}, seed


def test_regular_repairs_with_the_fewest_changes():
    for seed, _, solutions, inspector in cases(regular):
        state = inspector.decisions()
        for value in {row[0] for row in solutions} - {state[0]}:
            fewest = min(sum(map(int.__ne__, row, state)) for row in solutions if row[0] == value)
            assert min(len(inspector.propose(0, value)) for _ in range(8)) == fewest, seed


def test_the_numbered_moves_of_a_permutation_are_its_swaps():
    inspector = inspect(permutation(6))
    state = inspector.decisions()
    swaps = [{2: state[other], other: state[2]} for other in range(6) if other != 2]
    assert sorted(inspector.numbered_moves(2), key=lambda move: move[2]) == sorted(swaps, key=lambda move: move[2])


def test_starts_are_spread_over_the_permutations():
    inspector = inspect(permutation(4))
    counts = Counter(tuple(inspector.start(0).values()) for _ in range(2400))
    assert len(counts) == 24 and min(counts.values()) > 50


def test_a_large_permutation_starts_shuffled():
    state = inspect(permutation(10_000)).decisions()
    assert sorted(state) == list(range(1, 10_001))
    assert sum(abs(value - place) < 100 for place, value in enumerate(state)) < 400


def test_long_moves_keep_an_inverse():
    xs, ys = variables("x", [Domain.between(1, 9)] * 9), variables("y", [Domain.between(0, 8) - Domain.of([4])] * 8)
    statement = Statement(INVERSE, (xs, (*ys, 4), 0, 1))
    inspector, sizes = inspect(statement), set()
    for step in range(3000):
        if move := inspector.propose(step % 17):
            inspector.make(move)
            sizes.add(len(move))
            assert holds(statement, dict(zip(distinct_variables(statement), inspector.decisions(), strict=True)))
    assert max(sizes) > 6


@pytest.mark.parametrize("wanted", [True, False])
def test_work_goes_to_the_kind_of_move_that_is_taken(wanted):
    inspector, reversals = inspect(permutation(30)), 0
    for step in range(30_000):
        state, move = inspector.decisions(), inspector.propose(step % 30)
        first, last = min(move), max(move)
        is_reversal = len(move) > 2 and after(state, move)[first : last + 1] == tuple(state[first : last + 1][::-1])
        if is_reversal if wanted else len(move) == 2:
            inspector.make(move)
        reversals += is_reversal and step >= 20_000
    assert reversals > 2000 if wanted else reversals < 200


def test_an_implicit_constraint_with_no_start_is_refused():
    with pytest.raises(InputError, match="no start was found"):
        inspect(Statement(EQ, (Sum((2, 2), variables("x", [Domain.between(0, 3)] * 2), -3),)))
