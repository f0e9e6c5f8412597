"""The exact meaning of statements, in Python's integers."""

from collections.abc import Mapping, Sequence
from itertools import repeat
from operator import mul
from typing import Any

from fzncc.ir.operation import Kind
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Var

Assignment = Mapping[Var, Any]
_SUM, _LITERALS = Kind.SUM, Kind.LITERALS  # looking up an enum's member is slow


def argument_value(kind: Kind, arg: Any, values: Assignment) -> Any:
    if not kind.holds_variables:
        return arg
    get = values.get  # a constant is no key, so it stands for itself
    if kind is _SUM:
        return sum(map(mul, arg.coefficients, map(values.__getitem__, arg.variables)), arg.constant)
    if kind is _LITERALS:
        return [*map(get, arg.positive, arg.positive), *[1 - get(term, term) for term in arg.negative]]
    return list(map(get, arg, arg)) if isinstance(arg, tuple) else get(arg, arg)


def compute(statement: Statement, values: Assignment) -> Sequence[Any] | None:
    """The results that the arguments give, or None where the operation is undefined."""
    op = statement.op
    result = op.evaluate(*map(argument_value, op.kinds, statement.args, repeat(values)))
    if result is None or op.many_results:
        return result  # type: ignore[no-any-return]
    return (int(result),) if op.is_predicate else (result,)


def holds(statement: Statement, values: Assignment) -> bool:
    computed, results = compute(statement, values), statement.results
    return computed is not None and tuple(computed) == tuple(map(values.get, results, results))
