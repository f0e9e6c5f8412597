"""`all_different`s over differences of shared variables become one invariant, which equals a recomputation."""

from itertools import combinations
from random import Random

import pytest
from support.implicit_statements import variables

from fzncc.backend.listing import listing
from fzncc.backend.lower import lower
from fzncc.ir.domain import EMPTY, Domain
from fzncc.ir.evaluate import compute
from fzncc.ir.module import Module
from fzncc.ir.ops.counting import ALL_DIFFERENT
from fzncc.ir.ops.linear import LE, LINEAR
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Type
from fzncc.runtime.inspection import Inspector


def module_with(xs, rows, exempt=EMPTY):
    """Each row lists forms, variables and constants."""
    module = Module(list(xs))

    def term(form):
        if not isinstance(form, Sum):
            return form
        var = module.fresh("term", Type.INT, Domain.between(*form.bounds()))
        module.statements.append(Statement(LINEAR, (form,), (var,), Role.DEF))
        return var

    constraints = [Statement(ALL_DIFFERENT, (tuple(map(term, row)), exempt)) for row in rows]
    module.statements += constraints
    return module


def repeats(module, decisions):
    values, counts = dict(zip(module.variables, decisions, strict=False)), []
    for statement in module.statements:
        if statement.role is Role.DEF:
            values[statement.results[0]] = compute(statement, values)[0]
        else:
            row = [values.get(term, term) for term in statement.args[0]]
            counts.append(len(row) - len(set(row)))
    return counts


def is_fused(module):
    return [call.kind for call in lower(module).program.invariants] == ["distinct_forms"]


@pytest.mark.parametrize("seed", range(12))
def test_the_violations_equal_a_recomputation(seed):
    random, xs = Random(seed), variables("x", [Domain.between(-2, 3)] * 5)

    def form():
        return Sum.of([(random.choice([1, -1, 2]), x) for x in random.sample(xs, random.randint(2, 3))], seed - 4)

    rows = [[*(form() for _ in range(random.randint(4, 30))), random.choice(xs), 1] for _ in range(3)]
    module = module_with(xs, rows)
    assert is_fused(module)
    program = lower(module).program
    inspector = Inspector(program, seed)
    for _ in range(60):
        inspector.apply({x: random.randint(-2, 3) for x in random.sample(range(5), random.randint(1, 5))})
        assert inspector.violations() == repeats(module, inspector.decisions())
        random.choice([inspector.undo, inspector.commit])()
        assert inspector.violations() == repeats(module, inspector.decisions())
        slot, value = inspector.suggest(random.choice(program.invariants[0].outputs), 0)
        assert slot < 5 and value in (None, *range(-2, 4))


def ruler(count, length, exempt=EMPTY):
    xs = variables("x", [Domain.between(0, length)] * count)
    return module_with(xs, [[Sum((1, -1), pair) for pair in combinations(xs, 2)]], exempt)


def test_only_dense_rows_over_shared_variables_are_fused():
    assert "distinct_forms" in listing(lower(ruler(6, 20)))
    assert not any(map(is_fused, [ruler(3, 20), ruler(6, 10**9), ruler(6, 20, Domain.of([0]))]))


def test_terms_that_other_constraints_read_are_not_fused():
    module = ruler(6, 20)
    module.statements += [Statement(LE, (Sum((1,), (term,), 1),)) for term in module.variables[6:]]
    assert not is_fused(module)
