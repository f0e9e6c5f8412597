"""Turns each float into an integer times a unit, so that the other passes and the search see only integers.

`2.45 * small + 5.15 * large` becomes `49 * small + 103 * large` in units of 0.05, which is exact. Roots and other data
that are no simple fractions are rounded, with a known error. A free float, which no integers decide, is put on a
grid. The floats themselves are recovered from the model's own statements, and never from the rounded integers.
"""

from fzncc.ir.module import Module
from fzncc.ir.operation import OPERATIONS
from fzncc.ir.terms import Type
from fzncc.passes.analysis.graph import variables_of_type
from fzncc.passes.simplify import fold_constants


def run(module: Module) -> None:
    statements = module.with_op(*[op for op in OPERATIONS.values() if op.on_floats])
    floats = variables_of_type(module, Type.FLOAT)
    if statements or floats:
        from fzncc.passes.floats.translation import translate  # most models have no floats, and start sooner without

        translate(module, statements, floats)
        fold_constants.run(module)
