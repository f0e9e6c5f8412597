"""Which constraints moves can keep true, and values on which each holds to start from."""

from collections.abc import Callable
from typing import NamedTuple

from fzncc.ir.implicit import circuits, counting, extensional, pairing, sums
from fzncc.ir.operation import Operation
from fzncc.ir.ops.counting import ALL_DIFFERENT, LOADS
from fzncc.ir.ops.extensional import REGULAR, TABLE
from fzncc.ir.ops.linear import EQ
from fzncc.ir.ops.permutations import CIRCUIT, INVERSE, SUBCIRCUIT
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Var


class Rule(NamedTuple):
    witness: Callable[[Statement], dict[Var, int] | None]  # deterministic, and of bounded effort
    objection: Callable[[Statement], str | None] = lambda statement: None  # why single changes would search it better
    all_differ: bool = False  # the constraint implies that the terms of its first argument differ


RULES: dict[Operation, Rule] = {
    CIRCUIT: Rule(circuits.circuit_witness, all_differ=True),
    SUBCIRCUIT: Rule(circuits.subcircuit_witness, all_differ=True),
    INVERSE: Rule(counting.inverse_witness, all_differ=True),
    ALL_DIFFERENT: Rule(counting.all_different_witness, all_differ=True),
    LOADS: Rule(counting.cardinality_witness),
    REGULAR: Rule(extensional.regular_witness, extensional.regular_objection),
    TABLE: Rule(extensional.table_witness, extensional.table_objection),
    EQ: Rule(sums.sum_witness, sums.sum_objection),
}
"""Where two constraints share a variable, the kind that stands first here wins."""


def repeats_a_variable(statement: Statement) -> bool:
    """Moves change terms one by one, so they cannot keep such a statement. `inverse(x, x)` has moves of its own."""
    return len(set(statement.variables)) * (2 if pairing.is_pairing(statement) else 1) < len(statement.variables)


def witness(statement: Statement) -> dict[Var, int] | None:
    """A value for each variable on which the statement holds, or None if none was found or no moves can keep it."""
    rule = RULES.get(statement.op)
    if rule is None or (statement.op.is_predicate and not statement.must_hold) or repeats_a_variable(statement):
        return None
    return rule.witness(statement)
