"""The compiled functions of floats give what the IR's do, also where they are undefined."""

from random import Random

import pytest
from support.lone_invariant import LoneInvariant

from fzncc.ir.domain import Domain
from fzncc.ir.operation import OPERATIONS
from fzncc.ir.terms import Type, Var
from fzncc.runtime.inspection import Inspector

REACH = 300


@pytest.mark.parametrize("name", [name for name in OPERATIONS if name.startswith("rounded_")])
def test_equals_recomputation(name):
    op, random = OPERATIONS[name], Random(name)
    x, y = (Var(each, Type.INT, Domain.between(-REACH, REACH)) for each in "xy")
    lone = LoneInvariant(op, op.Operands(x, y, x_unit=0.01, y_unit=0.02, unit=1e-6, low=-(10**7), high=10**7))
    inspector, results = Inspector(lone.program, seed=1), set()
    for _ in range(200):
        move = {each: random.choice([0, 100, -100, *[random.randint(-REACH, REACH)] * 5]) for each in (0, 1)}
        inspector.apply(move)
        results.add(result := inspector.values()[lone.outputs[0]])
        assert result == op.evaluate(*lone.operand_values(inspector.decisions()))
    assert len(results) > 10
