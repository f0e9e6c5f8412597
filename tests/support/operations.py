"""Which operations the tests must cover, and random operands for one that has no generator of its own."""

import fzncc.ir.ops  # noqa: F401 (declares the operations)
from fzncc.ir.operation import OPERATIONS, Kind
from fzncc.ir.terms import Type

INTEGER_KINDS = {Kind.TERM, Kind.TERMS, Kind.SUM, Kind.LITERALS, Kind.INT, Kind.INTS, Kind.SET}
DRAWS_BEFORE_GIVING_UP = 1000

SEARCHED = {
    name: op
    for name, op in OPERATIONS.items()
    if not op.is_structure and not op.only_recovers
    if op.result_type in (Type.INT, Type.BOOL) and set(op.kinds) <= INTEGER_KINDS
}
"""The operations that can reach the runtime as constraints or definitions. The passes replace all others."""

HAVE_THEIR_OWN_TESTS = {"along"}  # only the passes for routes write it


def drawn_operands(op, draws):
    """Operands that have no flaw. `draws` has a function for each kind of operand."""
    for _ in range(DRAWS_BEFORE_GIVING_UP):
        operands = op.Operands(*[draws[kind]() for kind in op.kinds])
        if not op.flaw(operands):
            return operands
    raise AssertionError(f"random operands never suit {op.name}: give it a generator of its own")
