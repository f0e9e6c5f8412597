"""The moves on `circuit` and `subcircuit`, and the search for a first one."""

from itertools import permutations
from random import Random

import pytest

from fzncc.backend.lower import lower
from fzncc.ir.domain import Domain
from fzncc.ir.evaluate import holds
from fzncc.ir.implicit import witness
from fzncc.ir.module import Module
from fzncc.ir.ops.permutations import CIRCUIT, SUBCIRCUIT
from fzncc.ir.ops.routes import TOUR
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Type, Var, domain_of
from fzncc.runtime.inspection import Inspector

both = pytest.mark.parametrize("op", [CIRCUIT, SUBCIRCUIT])


def tour_over(op, choices, first=0):
    domains = [Domain.of(first + node for node in nodes) for nodes in choices]
    terms = tuple(d.low if d.is_fixed else Var(f"x{node}", Type.INT, d) for node, d in enumerate(domains))
    return Statement(op, (terms, first), role=Role.IMPLICIT)


def random_tour(op, random, size):
    density = random.choice([0.45, 0.7, 1])
    choices = [[other for other in range(size) if random.random() < density] or [0] for _ in range(size)]
    choices[0] = [1] if random.random() < 0.3 else choices[0]
    return tour_over(op, choices, random.randint(-1, 1))


def all_solutions(statement):
    terms, first = statement.args
    rows = (row for row in permutations(range(first, first + len(terms))) if statement.op.evaluate(row, first))
    rows = (row for row in rows if all(value in domain_of(term) for value, term in zip(row, terms, strict=True)))
    return {tuple(value for value, term in zip(row, terms, strict=True) if isinstance(term, Var)) for row in rows}


def inspect(statement, *structures, seed=0):
    inspector = Inspector(lower(Module(list(statement.inputs), [statement, *structures])).program, seed)
    inspector.randomise()
    return inspector


def is_solution(statement, values):
    assignment = dict(zip(statement.inputs, values, strict=True))
    return holds(statement, assignment) and all(value in var.domain for var, value in assignment.items())


@both
def test_a_start_is_found_exactly_where_there_is_one(op):
    for seed in range(300):
        statement = random_tour(op, Random(seed), 2 + seed % 4)
        found, solutions = witness(statement), all_solutions(statement)
        assert (tuple(found[var] for var in statement.inputs) in solutions) if solutions else found is None, seed


def test_a_knights_tour_is_found():
    squares = [(row, column) for row in range(10) for column in range(10)]
    jumps = [[to for to, (r, c) in enumerate(squares) if abs((r - row) * (c - column)) == 2] for row, column in squares]
    statement = tour_over(CIRCUIT, jumps)
    assert is_solution(statement, inspect(statement).decisions())


@both
def test_moves_stay_among_the_solutions_and_reach_all(op):
    for seed in range(120):
        random = Random(seed)
        statement = random_tour(op, random, 3 + seed % 4)
        if not statement.inputs or not (solutions := all_solutions(statement)):
            continue
        inspector = inspect(statement, seed=seed)
        reached = {tuple(inspector.decisions())}
        for _ in range(3000 + 300 * len(solutions)):
            if reached >= solutions:
                break
            decision = random.randrange(len(statement.inputs))
            if move := inspector.propose(decision, random.choice([None, None, random.randint(-2, 7)])):
                assert move[decision] != inspector.decisions()[decision], seed
                inspector.make(move)
                reached.add(tuple(inspector.decisions()))
        assert reached == solutions, seed


@both
def test_moves_keep_a_long_tour_with_fixed_and_forbidden_arcs(op):
    random = Random(0)
    choices = [[other for other in range(70) if random.random() < 0.9] for _ in range(70)]
    choices[:5] = [[node + 10] for node in range(5)]
    statement = tour_over(op, choices)
    inspector, sizes = inspect(statement), set()
    for step in range(3000):
        if move := inspector.propose(step % 65):
            inspector.make(move)
            sizes.add(len(move))
            assert is_solution(statement, inspector.decisions())
    assert {3, 4, 5, 6} <= sizes


@both
def test_a_wish_is_honoured(op):
    inspector, random = inspect(tour_over(op, [range(40)] * 40)), Random(0)
    for _ in range(500):
        node, successor = random.sample(range(40), 2)
        if inspector.decisions()[node] != successor:
            move = inspector.propose(node, successor) or inspector.propose(node, successor)
            assert move[node] == successor
            inspector.make(move)


@both
def test_a_broken_state_is_noticed_and_started_afresh(op):
    statement, random = tour_over(op, [range(4)] * 4), Random(0)
    inspector = inspect(statement)
    for _ in range(200):
        state = [random.randrange(4) for _ in range(4)]
        inspector.make(dict(enumerate(state)))
        assert inspector.holds() == is_solution(statement, state)
        inspector.randomise()
        inspector.make(inspector.propose(0) or {})
        assert is_solution(statement, inspector.decisions())


def test_the_work_of_a_move_does_not_grow_with_the_tour():
    works = []
    for size in (100, 1000):
        inspector = inspect(tour_over(CIRCUIT, [range(size)] * size))
        before = inspector.work()
        assert inspector.probe_randomly(2000, 10) > 1900
        works.append(inspector.work() - before)
    assert works[1] < 1.5 * works[0]


def test_costs_give_a_greedy_start_and_near_moves():
    size = 200
    statement = tour_over(CIRCUIT, [range(size)] * size)
    costs = tuple(abs(tail - head) for tail in range(size) for head in range(size))
    inspector = inspect(statement, Statement(TOUR, (*statement.args, costs), role=Role.STRUCTURE))
    assert sum(abs(node - successor) for node, successor in enumerate(inspector.decisions())) < 6 * size
    assert sum(abs(inspector.propose(node)[node] - node) <= 10 for node in range(size)) > 0.75 * size
