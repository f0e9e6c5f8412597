"""Adds one constraint's statements to a module.

A builtin is lowered once, to total definitions and to conditions. At the root the conditions are stated;
under `_reif` and `_imp` they are gathered into the Boolean. So every builtin has all three forms.
"""

from collections.abc import Callable, Sequence
from typing import Any

from fzncc.ir.domain import BOOLEANS, Domain
from fzncc.ir.errors import InputError
from fzncc.ir.module import Module
from fzncc.ir.operation import Operation
from fzncc.ir.ops.floats import FLOAT_EQ
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.ops.logic import AND, CLAUSE, IN
from fzncc.ir.ops.sets import SET_EQ
from fzncc.ir.reals import is_float
from fzncc.ir.statement import TRUE, Role, Statement
from fzncc.ir.terms import Literals, Sum, Term, Type, Var, domain_of, sum_of

Lowering = Callable[..., None]
"""Takes the emitter, and then a builtin's arguments."""

_SOFT = Role.SOFT


def difference(x: Term, y: Term, constant: int = 0) -> Sum:
    return sum_of((1, -1), (x, y), constant)


class Emitter:
    def __init__(self, module: Module) -> None:
        self.module = module
        self.line = 0
        self.hint: Var | None = None
        self.violations: list[tuple[int, Term, int, Term]] = []  # line, Boolean, greatest amount, amount
        self._conditions: list[tuple[Operation, tuple[Any, ...]]] | None = None
        self._constant_arrays: dict[int, tuple[int, ...]] = {}  # by identity, which holding them keeps unique

    @property
    def at_root(self) -> bool:
        return self._conditions is None

    def is_constant(self, array: tuple[Any, ...]) -> bool:
        """Remembered, because a table of a million entries may be read by a thousand constraints."""
        if id(array) not in self._constant_arrays:
            if Var in map(type, array):
                return False
            self._constant_arrays[id(array)] = array
        return True

    def require(self, predicate: Operation, *args: Any) -> None:
        if self._conditions is None:
            self._state(predicate, args, TRUE)
        else:
            self._conditions.append((predicate, args))

    def fail(self) -> None:
        self.require(CLAUSE, Literals(()))

    def require_equal(self, x: Any, y: Any) -> None:
        if isinstance(x, Domain) or (isinstance(x, Var) and x.type is Type.SET):
            self.require(SET_EQ, x, y)
        elif isinstance(x, float) or is_float(x):
            self.require(FLOAT_EQ, (x, y), (1.0, -1.0), 0.0)
        else:
            self.require(EQ, difference(x, y))

    def require_in(self, x: Term, values: Domain) -> None:
        """A range becomes a comparison for each side that can be passed, so that it is graded and joins bounds."""
        domain = domain_of(x)
        if values.has_holes or not values:
            if not domain <= values:
                self.require(IN, x, values)
            return
        if domain.low < values.low:
            self.require(LE, difference(values.low, x))
        if domain.high > values.high:
            self.require(LE, difference(x, values.high))

    def equate(self, result: Any, op: Operation, *args: Any) -> None:
        """The condition `result = op(args)`. Away from the root the operation must be defined on these arguments."""
        if self._conditions is None:
            self._state(op, args, (result,))
        else:
            self.require_equal(self.value(op, *args), result)

    def equate_all(self, results: Sequence[Any], op: Operation, *args: Any) -> None:
        if self._conditions is None:
            self._state(op, args, tuple(results))
            return
        for computed, result in zip(self.values(op, *args), results, strict=True):
            self.require_equal(computed, result)

    def confine(self, allowed: Sequence[Domain], op: Operation, *args: Any) -> None:
        """The condition that each result lies in its set."""
        if self._conditions is not None:
            for computed, values in zip(self.values(op, *args), allowed, strict=True):
                self.require_in(computed, values)
            return
        _check(op, args)
        domains = [Domain.between(*bounds) & values for bounds, values in zip(op.bounds(*args), allowed, strict=True)]
        if all(domains):
            self._define(op, args, [d.low if d.is_fixed else self._fresh(op, d) for d in domains])
        else:
            self.fail()

    def value(self, op: Operation, *args: Any) -> Var:
        """A new variable that is `op(args)`, whether or not the conditions hold."""
        return self.values(op, *args)[0]

    def values(self, op: Operation, *args: Any) -> list[Var]:
        _check(op, args)
        results = self.module.fresh_results(op, args)
        self._define(op, args, results)
        return results

    def reify(self, lower: Lowering, *args: Any) -> None:
        """The last argument is true exactly if the builtin holds of the others."""
        truth = args[-1]
        if truth == 1:
            lower(self, *args[:-1])
            return
        outer = self._conditions
        conditions = self._conditions = []
        lower(self, *args[:-1])
        self._conditions = outer
        if len(conditions) == 1:
            predicate, operands = conditions[0]
            self.equate(truth, predicate, *operands)
        else:
            parts = tuple([self.value(predicate, *operands) for predicate, operands in conditions])
            self.equate(truth, AND, Literals(parts))

    def imply(self, lower: Lowering, *args: Any) -> None:
        """If the last argument is true, the builtin holds of the others."""
        truth = self.hint = self.module.fresh("holds", Type.BOOL, BOOLEANS)
        self.reify(lower, *args[:-1], truth)
        self.hint = None
        self.require(CLAUSE, Literals((truth,), (args[-1],)))

    def _fresh(self, op: Operation, domain: Domain) -> Var:
        return self.module.fresh(op.name, op.result_type, domain)

    def _define(self, op: Operation, args: tuple[Any, ...], results: Sequence[Term]) -> None:
        hint = next((result for result in results if isinstance(result, Var)), None)
        self.module.statements.append(Statement(op, args, tuple(results), _SOFT, self.line, hint))

    def _state(self, op: Operation, args: Any, results: Any) -> None:
        statement = Statement(op, args, results, _SOFT, self.line, self.hint)
        if flaw := op.flaw(statement.args):
            raise InputError(flaw)
        self.module.statements.append(statement)


def _check(op: Operation, args: tuple[Any, ...]) -> None:
    if flaw := op.flaw(op.Operands(*args)):
        raise InputError(flaw)
