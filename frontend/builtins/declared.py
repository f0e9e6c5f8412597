"""The builtins that are just an operation. Such an operation has a `builtin_name`, and needs no lowering of its own.

`value_precede_chain` has the operands `chain: Ints` and `xs: Terms`, so it is read from

    constraint fzn_value_precede_chain_int([1, 2, 3], [x, y, z]);
"""

import fzncc.ir.ops  # noqa: F401 (declares the operations)
from fzncc.frontend.builtins.registry import builtin, function, predicate
from fzncc.frontend.symbols import Shape
from fzncc.ir.operation import OPERATIONS, Kind, Operation

SHAPE_OF_KIND = {
    Kind.TERM: Shape.VAR_INT,
    Kind.TERMS: Shape.VAR_INTS,
    Kind.INT: Shape.INT,
    Kind.INTS: Shape.INTS,
    Kind.SET: Shape.SET,
}


def _register(op: Operation) -> None:
    shapes = [SHAPE_OF_KIND[kind] for kind in op.kinds]
    if op.is_predicate:
        builtin(op.builtin_name, *shapes)(predicate(op))
    else:
        builtin(op.builtin_name, *shapes, Shape.VAR_INT)(function(op))


for _op in OPERATIONS.values():
    if _op.builtin_name:
        _register(_op)
