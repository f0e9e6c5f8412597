"""Holds the engine to the IR that it was lowered from, along a random sequence of moves, undos and commits."""

from itertools import product
from math import prod

from support.brute_force import apply_statement

from fzncc.ir.evaluate import compute, holds
from fzncc.ir.module import Goal
from fzncc.ir.statement import Role
from fzncc.runtime.inspection import Inspector
from fzncc.runtime.program import Shape

MOST_STATES = 40
SHAPES = {
    Shape.PLAIN: lambda total: total,
    Shape.EXCESS: lambda total: max(0, total),
    Shape.MAGNITUDE: abs,
    Shape.IS_ZERO: lambda total: total == 0,
    Shape.NOT_ZERO: lambda total: total != 0,
    Shape.NOT_POSITIVE: lambda total: total <= 0,
}


def check_engine(compiled, random):
    program = compiled.lowered.program
    inspector = Inspector(program, random.randrange(1000))
    inspector.randomise()
    start = committed = inspector.values()
    for state in states(compiled.decisions, random):
        inspector.apply(dict(enumerate(state)))
        check_meaning(compiled, inspector)
        if (luck := random.random()) < 0.3:
            inspector.undo()
            assert inspector.values() == committed, "an undo leaves a trace"
        elif luck < 0.7:
            inspector.commit()
            committed = inspector.values()
    inspector.commit()
    inspector.randomise()
    for _ in range(3):
        values = check_meaning(compiled, inspector)
        assert values is not None, "a move breaks an implicit constraint"
        assert all(values[var] in var.domain for var in compiled.decisions), "a move leaves a domain"
        inspector.probe_randomly(20, 2)
    check_rows(program, inspector)
    inspector.apply(dict(enumerate(start[: program.decision_count])))
    values = check_meaning(compiled, inspector)
    if all(compute(s, values) is not None for s in compiled.module.statements if s.role is Role.DEF):
        assert inspector.values() == start, "the state depends on the way to it"


def states(decisions, random):
    domains = [var.domain for var in decisions]
    if prod(domain.size for domain in domains) <= MOST_STATES:
        every = list(product(*domains))
        return random.sample(every, len(every))
    return [[random.randint(*random.choice(domain.ranges)) for domain in domains] for _ in range(MOST_STATES // 2)]


def check_meaning(compiled, inspector):
    """Nothing is violated exactly where the statements hold, and there the objective is the model's."""
    module, program, slots = compiled.module, compiled.lowered.program, inspector.values()
    assert ((program.low <= slots) & (slots <= program.high)).all(), "a slot leaves its bounds"
    values = dict(zip(compiled.decisions, slots, strict=False))
    for statement in module.statements:
        if statement.role is Role.DEF:
            apply_statement(statement, values, True)
    if not all(holds(s, values) for s in module.statements if s.role is Role.IMPLICIT):
        return None  # the search never comes here, so nothing need guard a partial function
    is_solution = all(holds(s, values) for s in module.statements if s.role in (Role.SOFT, Role.GUARD))
    assert is_solution != any(inspector.violations()), f"the violations are {inspector.violations()} at {values}"
    if is_solution and module.goal is not Goal.SATISFY:
        sign = 1 if module.goal is Goal.MINIMIZE else -1
        assert sign * slots[program.objective] == values.get(module.objective, module.objective), "a wrong objective"
    return values


def check_rows(program, inspector):
    """Sums, literals and penalties, as of a commit."""
    slots, violations = inspector.values(), inspector.violations()
    assert row_values(program.sums, slots) == [slots[slot] for slot in program.sum_slots], "a sum is stale"
    assert row_values(program.penalties, slots)[: program.constraint_count] == violations, "a penalty is stale"
    assert all(slots[slot] == (slots[x] == value) for slot, x, value in program.literals.tolist()), "a stale literal"
    assert inspector.violated() == [number for number, violation in enumerate(violations) if violation]


def row_values(sums, slots):
    starts, sources, coefficients, constants, shapes = (table.tolist() for table in sums[:5])
    terms = [coefficient * slots[source] for coefficient, source in zip(coefficients, sources, strict=True)]
    return [
        SHAPES[shape](constants[row] + sum(terms[starts[row] : starts[row + 1]])) for row, shape in enumerate(shapes)
    ]
