"""Sorts statements into definitions, each after those that it reads, and constraints. The other variables are free.

This is the plain reading of a model as MiniZinc wrote it, which floats and linear programs are built on.
`select-definitions` makes a finer choice for the local search.
"""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from fzncc.ir.domain import BOOLEANS
from fzncc.ir.ops.floats import FLOAT_EQ, FLOAT_FLOOR, FLOAT_LINEAR
from fzncc.ir.ops.linear import EQ
from fzncc.ir.reals import float_variable, interval_of, is_float
from fzncc.ir.statement import Statement
from fzncc.ir.terms import FloatTerm, Sum, Type, Var, domain_of


class Definition(NamedTuple):
    statement: Statement  # as it was given: a function, or an equation
    function: Statement  # the same, with what it defines as its results


class Network(NamedTuple):
    free: list[Var]
    definitions: list[Definition]
    constraints: list[Statement]  # predicates, and any statement whose results are all known beforehand


def network_of(statements: Sequence[Statement], unknown: Sequence[Var], objective: FloatTerm) -> Network:
    """The variables that are not listed as `unknown` count as given."""
    sorter = _Sorter(statements, unknown)

    def reluctance(var: Var) -> tuple[bool, ...]:
        """Floats come after integers, since an equation may yet define a float."""
        low, high = interval_of(var)
        return var in sorter.claims, is_float(var), var is objective, high - low == inf

    for var in sorted(unknown, key=reluctance):
        sorter.set_free(var)
    return sorter.finish()


class _Sorter:
    def __init__(self, statements: Sequence[Statement], unknown: Sequence[Var]) -> None:
        self.statements, self.unknown = statements, set(unknown)
        self.free: list[Var] = []
        self.definitions: dict[Statement, Definition] = {}
        self.comparisons: list[Statement] = []  # of results that were known before they were computed
        self.claims: dict[Var, Statement] = {}  # the statement that is meant to define a variable
        self.waiting: dict[Statement, set[Var]] = {}  # for these inputs
        self.readers: dict[Var, list[Statement]] = {}
        for statement in statements:
            if self._is_function(statement) or _is_equation(statement):
                self._watch(statement)
        self._spread([var for statement in list(self.waiting) for var in self._fire(statement)])

    def _is_function(self, statement: Statement) -> bool:
        if statement.op.is_predicate:
            return not self.unknown.isdisjoint(statement.outputs)
        return statement.op is not FLOAT_FLOOR or not self.unknown.isdisjoint(statement.outputs)

    def _watch(self, statement: Statement) -> None:
        self.waiting[statement] = self.unknown.intersection(statement.inputs)
        for var in self.waiting[statement]:
            self.readers.setdefault(var, []).append(statement)
        for var in statement.outputs or filter(None, [statement.hint]):
            self.claims.setdefault(var, statement)

    def set_free(self, var: Var) -> None:
        if var in self.unknown:
            self.unknown.remove(var)
            self.free.append(var)
            self._spread([var])

    def _spread(self, known: list[Var]) -> None:
        for var in known:  # grows as it is walked
            for statement in self.readers.get(var, ()):
                self.waiting[statement].discard(var)
                known += self._fire(statement)

    def _fire(self, statement: Statement) -> Sequence[Var]:
        """Returns what the statement now defines."""
        waiting = self.waiting[statement]
        if statement in self.definitions or len(waiting) != (1 if statement.must_hold else 0):
            return ()
        function = self._solved(statement, *waiting) if statement.must_hold else self._with_new_results(statement)
        if function is None:
            return ()
        self.definitions[statement] = Definition(statement, function)
        self.unknown.difference_update(function.outputs)
        return function.outputs

    def _solved(self, equation: Statement, var: Var) -> Statement | None:
        if var not in self.unknown or self.claims.get(var, equation) is not equation:
            return None
        if equation.op is EQ:
            is_meant = var is equation.hint and var in EQ.definable(equation)
            return EQ.solved_for(equation, var)[0] if is_meant else None
        terms = list(zip(equation.args.weights, equation.args.xs, strict=True))
        own = sum(weight for weight, x in terms if x is var)
        if not is_float(var) or not own:
            return None
        xs, weights = tuple(x for _, x in terms if x is not var), tuple(-w / own for w, x in terms if x is not var)
        return equation.rewritten(FLOAT_LINEAR, (xs, weights, equation.args.bound / own + 0.0), (var,))

    def _with_new_results(self, statement: Statement) -> Statement:
        """A result that is known already is computed aside, and then compared."""
        results = []
        for result in statement.results:
            if result in self.unknown and result not in results:
                results.append(result)
            elif statement.op.result_type is Type.FLOAT:
                results.append(computed := float_variable(f"{statement.op.name}@{statement.line}", (-inf, inf), True))
                self.comparisons.append(
                    Statement(FLOAT_EQ, ((computed, result), (1.0, -1.0), 0.0), line=statement.line)
                )
            else:
                domain = BOOLEANS if statement.op.is_predicate else domain_of(result)
                results.append(computed := Var(statement.op.name, statement.op.result_type, domain, True))
                self.comparisons.append(Statement(EQ, (Sum.of([(1, computed), (-1, result)]),), line=statement.line))
        is_same = tuple(results) == statement.results
        return statement if is_same else statement.rewritten(statement.op, statement.args, tuple(results))

    def finish(self) -> Network:
        constraints = [statement for statement in self.statements if statement not in self.definitions]
        return Network(self.free, list(self.definitions.values()), constraints + self.comparisons)


def _is_equation(statement: Statement) -> bool:
    return statement.must_hold and (statement.op is FLOAT_EQ or (statement.op is EQ and statement.hint is not None))
