"""Replaces each set variable by a Boolean for each value of its universe."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

from fzncc.ir.domain import BOOLEANS, Domain
from fzncc.ir.errors import InputError
from fzncc.ir.module import Module
from fzncc.ir.naming import name_of
from fzncc.ir.operation import Operation
from fzncc.ir.ops import sets
from fzncc.ir.ops.access import ELEMENT, LOOKUP
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.linear import EQ
from fzncc.ir.ops.logic import AND, CLAUSE, IN, XOR
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, SetTerm, Sum, Term, Type, Var, bounds_of
from fzncc.passes.analysis.graph import variables_of_type

MAX_MEMBERS = 2_000_000
"""Of all the set variables' universes together."""

_NARROWING_ROUNDS = 8


def run(module: Module) -> None:
    if not variables_of_type(module, Type.SET) and not module.with_op(*_RULES):
        return
    _narrow_universes(module)
    expansion = _Expansion(module)
    statements, module.statements = module.statements, []
    for statement in statements:
        if statement.op in _RULES:
            expansion.line = statement.line
            _RULES[statement.op](expansion, statement.results[0], *statement.args)
        else:
            module.statements.append(statement)


def _narrow_universes(module: Module) -> None:
    """A `var set of int` has a universe only through what it equals or is part of."""
    variables = variables_of_type(module, Type.SET)
    for _ in range(_NARROWING_ROUNDS):
        for statement in module.statements:
            for part, whole in _inclusions(statement):
                if isinstance(part, Var):
                    part.domain &= whole
        if sum(var.domain.size for var in variables) <= MAX_MEMBERS:
            return
    widest = max(variables, key=lambda var: var.domain.size)
    raise InputError(
        f"the set variables have more than the limit of {MAX_MEMBERS} possible members in all: "
        f"give {name_of(module, widest)} a smaller universe"
    )


def _inclusions(statement: Statement) -> list[tuple[SetTerm, Domain]]:
    op, args = statement.op, statement.args
    if isinstance(op, sets.SetFunction):
        return [(statement.results[0], op.universe(*args))]
    if not statement.must_hold or op not in (sets.SET_EQ, sets.SET_SUBSET):
        return []
    return [(args.a, sets.universe_of(args.b))] + [(args.b, sets.universe_of(args.a))] * (op is sets.SET_EQ)


class _Expansion:
    def __init__(self, module: Module) -> None:
        self.module, self.line = module, 0
        self.members: dict[Var, dict[int, Var]] = {}
        variables = variables_of_type(module, Type.SET)
        module.variables = [var for var in module.variables if var.type is not Type.SET]
        for var in variables:
            members = self.members[var] = {value: self._member(var, value) for value in var.domain}
            args = (tuple(members.values()), tuple(members))
            module.recovers.append(Statement(sets.SET_OF, args, (var,), Role.RECOVER))
        module.annotated, module.searched = self._spread(module.annotated), self._spread(module.searched)

    def _member(self, var: Var, value: int) -> Var:
        member = self.module.fresh(var.name, Type.BOOL, BOOLEANS)
        member.introduced = var.introduced
        if not var.introduced:
            self.module.labels[member] = f"{name_of(self.module, var)}[{value}]"
        return member

    def _spread(self, variables: list[Var]) -> list[Var]:
        return [part for var in variables for part in (self.members[var].values() if var in self.members else [var])]

    def has(self, term: SetTerm, value: int) -> Term:
        return self.members[term].get(value, 0) if isinstance(term, Var) else int(value in term)

    def columns(self, *terms: SetTerm) -> list[tuple[Term, ...]]:
        """For each value in order, whether each set has it. A stretch with the same answers counts as one value."""
        cuts: set[int] = set()
        for term in terms:
            for low, high in sets.universe_of(term).ranges:
                cuts.update(range(low, high + 2) if isinstance(term, Var) else (low, high + 1))
        columns = [tuple([self.has(term, value) for term in terms]) for value, _ in pairwise(sorted(cuts))]
        return [column for column in columns if any(column)]

    def state(self, result: Term, op: Operation, *args: Any, hint: Term | None = None) -> None:
        hint = result if hint is None else hint
        statement = Statement(op, args, (result,), Role.SOFT, self.line, hint if isinstance(hint, Var) else None)
        self.module.statements.append(statement)

    def value(self, op: Operation, *args: Any) -> Var:
        result = self.module.fresh(op.name, op.result_type, Domain.between(*op.bounds(*args)))
        self.state(result, op, *args)
        return result

    def all_of(self, truth: Term, op: Operation, arguments: Sequence[Any]) -> None:
        if truth == 1:
            for argument in arguments:
                self.state(1, op, argument)
        else:
            self.state(truth, AND, Literals(tuple([self.value(op, argument) for argument in arguments])))


def _equal(x: Term, y: Term) -> Sum:
    return Sum.of(((1, x), (-1, y)))


def _contains(to: _Expansion, truth: Term, x: Term, a: SetTerm) -> None:
    if not isinstance(a, Var):
        to.state(truth, IN, x, a)
        return
    low, high = bounds_of(x)
    possible = a.domain & Domain.between(low, high)
    if possible.size < 2 or possible.high - possible.low > 8 * possible.size:  # too sparse for an array
        cases = [to.value(AND, Literals((to.value(EQ, _equal(x, value)), to.has(a, value)))) for value in possible]
        to.state(truth, CLAUSE, Literals(tuple(cases)))
        return
    first, last = max(low, possible.low - 1), min(high, possible.high + 1)
    index = to.value(MAX, (x, first)) if low < first else x
    index = to.value(MIN, (index, last)) if high > last else index
    to.state(truth, ELEMENT, index, first, tuple([to.has(a, value) for value in range(first, last + 1)]))


def _cardinality(to: _Expansion, size: Term, a: SetTerm) -> None:
    members: list[Term] = list(to.members[a].values()) if isinstance(a, Var) else [a.size]
    to.state(1, EQ, Sum.of([*((1, member) for member in members), (-1, size)]), hint=size)


def _same(to: _Expansion, truth: Term, a: SetTerm, b: SetTerm) -> None:
    if isinstance(a, Var) and isinstance(b, Var):
        to.all_of(truth, EQ, [_equal(x, y) for x, y in to.columns(a, b)])
    else:
        _agree_with_constant(to, truth, to.columns(a, b))


def _subset(to: _Expansion, truth: Term, a: SetTerm, b: SetTerm) -> None:
    columns = [(x, y) for x, y in to.columns(a, b) if x != 0 and y != 1]
    if isinstance(a, Var) and isinstance(b, Var):
        to.all_of(truth, CLAUSE, [Literals((y,), (x,)) for x, y in columns])
    else:
        _agree_with_constant(to, truth, columns)


def _agree_with_constant(to: _Expansion, truth: Term, columns: Sequence[tuple[Term, ...]]) -> None:
    """Each column has a constant, and wants the other to equal it: one conjunction, with no Boolean for each value."""
    wanted = [(y, x) if isinstance(y, Var) else (x, y) for x, y in columns]
    positive, negative = (tuple([member for member, value in wanted if value == sign]) for sign in (1, 0))
    to.state(truth, AND, Literals(positive, negative))


def _less(to: _Expansion, truth: Term, a: SetTerm, b: SetTerm, strict: int) -> None:
    """From the last value down. Where the sets first differ, the one with the value is less if the other goes on."""
    less: Term = int(not strict)
    a_ended: Term = 1
    b_goes_on: Term = 0
    for x, y in reversed(to.columns(a, b)):
        without_x, with_x = to.value(ELEMENT, y, 0, (less, a_ended)), to.value(ELEMENT, y, 0, (b_goes_on, less))
        less = to.value(ELEMENT, x, 0, (without_x, with_x))
        a_ended, b_goes_on = to.value(AND, Literals((a_ended,), (x,))), to.value(CLAUSE, Literals((b_goes_on, y)))
    to.state(1, EQ, _equal(truth, less), hint=truth)


def _combination(op: Operation, negates_second: bool = False) -> Callable[..., None]:
    def expand(to: _Expansion, result: SetTerm, a: SetTerm, b: SetTerm) -> None:
        for member, x, y in to.columns(result, a, b):
            to.state(member, op, Literals((x,), (y,)) if negates_second else Literals((x, y)))

    return expand


def _element(to: _Expansion, result: SetTerm, index: Term, first: int, cells: tuple[SetTerm, ...]) -> None:
    to.state(1, IN, index, Domain.between(first, first + len(cells) - 1))
    for member, *column in to.columns(result, *cells):
        to.state(member, ELEMENT if Var in map(type, column) else LOOKUP, index, first, tuple(column))


def _gathered(to: _Expansion, result: SetTerm, members: tuple[Term, ...], values: tuple[int, ...]) -> None:
    _subset(to, 1, result, Domain.of(values))
    for member, value in zip(members, values, strict=True):
        to.state(1, EQ, _equal(to.has(result, value), member))


_RULES: dict[Operation, Callable[..., None]] = {
    sets.SET_IN: _contains,
    sets.SET_CARD: _cardinality,
    sets.SET_EQ: _same,
    sets.SET_SUBSET: _subset,
    sets.SET_LESS: _less,
    sets.SET_UNION: _combination(CLAUSE),
    sets.SET_INTERSECT: _combination(AND),
    sets.SET_DIFF: _combination(AND, negates_second=True),
    sets.SET_SYMDIFF: _combination(XOR),
    sets.SET_ELEMENT: _element,
    sets.SET_OF: _gathered,
}
