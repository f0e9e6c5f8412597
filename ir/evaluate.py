"""The exact meaning of statements, in Python's integers."""

from collections.abc import Mapping, Sequence
from typing import Any

from fzncc.ir.ops.floats import FloatOperation
from fzncc.ir.signals import check_signals
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Literals, Sum, Var

Assignment = Mapping[Var, Any]
Operands = list[Any]


def operand_value(arg: Any, values: Assignment) -> Any:
    """An operand that holds variables, with their values in their places."""
    if isinstance(arg, Sum):
        form: Sum = arg
        total = form.constant
        for position in range(len(form.variables)):
            total += form.coefficients[position] * values[form.variables[position]]
        return total
    if isinstance(arg, Literals):
        literals: Literals = arg
        negated = [1 - term_value(term, values) for term in literals.negative]
        return [term_value(term, values) for term in literals.positive] + negated
    return [term_value(term, values) for term in arg] if isinstance(arg, tuple) else term_value(arg, values)


def term_value(term: Any, values: Assignment) -> Any:
    return values[term] if isinstance(term, Var) and term in values else term


def operand_values(statement: Statement, values: Assignment) -> Operands:
    operands = list(statement.args)
    for position in statement.op.variable_operands:
        operands[position] = operand_value(operands[position], values)
    return operands


def compute(statement: Statement, values: Assignment) -> Sequence[Any] | None:
    """The results that the operands give, or None where the operation is undefined."""
    check_signals()
    op = statement.op
    result = op.evaluate(*operand_values(statement, values))
    if result is None or op.many_results:
        return result  # type: ignore[no-any-return]
    return (int(result),) if op.is_predicate else (result,)


def holds(statement: Statement, values: Assignment) -> bool:
    """Integers are compared exactly, and floats within the tolerance."""
    op, results = statement.op, [term_value(result, values) for result in statement.results]
    if isinstance(op, FloatOperation):
        return op.admits(operand_values(statement, values), results[0])
    computed = compute(statement, values)
    return computed is not None and list(computed) == results
