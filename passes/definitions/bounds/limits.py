"""Reads the constraints as bounds on one variable, through linear forms and Boolean structure."""

from collections.abc import Iterator
from functools import cache
from itertools import repeat
from typing import NamedTuple

from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.linear import LE, LINEAR
from fzncc.ir.ops.logic import Junction
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Sum, Term, Var
from fzncc.passes.definitions.bounds.monotony import FALL, RISE, domain_harm

MOST_DEPTH = 6
BASE_WORK = 100_000
WORK_PER_STATEMENT = 20

_ALWAYS = Literals((), ())


class Limit(NamedTuple):
    """`form` is at most zero, unless one of the literals is true."""

    form: Sum
    unless: Literals
    whole: Statement | None  # the constraint that says no more than this
    when: tuple[tuple[Term, int], ...] = ()  # it applies only where these indices have these values


class TooIntricate(Exception):
    """The variable's bounds cannot be listed."""


class Limits:
    def __init__(self, module: Module, flags: dict[Var, int]) -> None:
        self.module, self.flags = module, flags
        self._domain_harm = cache(domain_harm)
        self._slopes = cache(_slopes)
        self.work = BASE_WORK + WORK_PER_STATEMENT * len(module.statements)

    def against(self, var: Var, direction: int, depth: int = 0) -> list[Limit]:
        """All that a move of the variable in this direction can break."""
        limits: list[Limit] = []
        uses: list[Statement] = self.module.uses(var)
        for statement in uses:
            if statement.role is Role.IMPLIED:
                continue
            if var in statement.outputs:
                if self._domain_harm(statement) & direction:
                    limits.append(Limit(_edge(var, direction), _ALWAYS, None))
                continue
            self.work -= 1
            if self.work < 0 or depth > MOST_DEPTH:
                raise TooIntricate
            if onward := self._harmful_way(statement, var, direction):
                limits += self._through(statement, var, onward, depth)
        return limits

    def _harmful_way(self, statement: Statement, var: Var, direction: int) -> int:
        """The direction in which the statement's result follows the variable, if that can do harm."""
        onward = (FALL | RISE, direction, FALL + RISE - direction)[self._slopes(statement)[var]]
        return onward & (self.flags[statement.outputs[0]] if statement.role is Role.DEF else FALL)

    def _through(self, statement: Statement, var: Var, onward: int, depth: int) -> Iterator[Limit]:
        op, args = statement.op, statement.args
        if statement.role is not Role.DEF:
            needs = [Limit(Sum((), ()), _ALWAYS, statement)]
        else:
            needs = self.against(statement.outputs[0], onward, depth + 1)
        self.work -= len(needs) * (1 if op is ELEMENT else len(statement.inputs))
        if self.work < 0:
            raise TooIntricate
        for need in needs:
            form = need.form
            if statement.outputs and statement.outputs[0] not in form.variables:
                raise TooIntricate
            if op is LINEAR:
                yield need._replace(form=form.expanded(statement.outputs[0], args.form))
            elif op is ELEMENT:
                form = form.expanded(statement.outputs[0], Sum((1,), (var,)))
                places = [at for at, cell in enumerate(args.cells, args.first) if cell is var]
                yield from (Limit(form, need.unless, None, (*need.when, (args.index, at))) for at in places)
            elif statement.outputs and not _fixes_truth(form, onward):
                raise TooIntricate
            elif op is LE:
                yield need._replace(form=args.form if onward == FALL else LE.negation(args.form)[1])
            elif isinstance(op, Junction):
                yield _literal_limit(op, args.literals, var, int(onward == FALL), need)
            else:
                raise TooIntricate


def _slopes(statement: Statement) -> dict[Var, int]:
    merged: dict[Var, int] = {}
    for var, slope in zip(statement.inputs, statement.op.slopes(statement.args) or repeat(0), strict=False):
        merged[var] = slope if merged.get(var, slope) == slope else 0
    return merged


def _edge(var: Var, direction: int) -> Sum:
    return Sum((-1,), (var,), var.domain.low) if direction == FALL else Sum((1,), (var,), -var.domain.high)


def _fixes_truth(form: Sum, direction: int) -> bool:
    """Does it say just that a Boolean is true, against a fall, or just that it is false, against a rise?"""
    holds = (form.constant <= 0, form.constant + form.coefficients[0] <= 0)
    return len(form.variables) == 1 and holds == (direction == RISE, direction == FALL)


def _literal_limit(op: Junction, literals: Literals, var: Var, truth: int, need: Limit) -> Limit:
    """What the junction needs of one literal, to have this truth."""
    value = truth if var in literals.positive else 1 - truth
    form = Sum((-1,), (var,), 1) if value else Sum((1,), (var,))
    if truth != op.deciding:  # it needs the same of every literal
        return need._replace(form=form, whole=None)
    positive, negative = (tuple([term for term in side if term is not var]) for side in literals.sides)
    if not truth:
        positive, negative = negative, positive
    return need._replace(form=form, unless=Literals(need.unless.positive + positive, need.unless.negative + negative))
