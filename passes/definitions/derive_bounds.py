"""Defines a variable that only wants to be small or large as the greatest or least of its bounds.

A makespan, a maximum load, a slack or a `used` flag then follows from the decisions. Moving such a variable to its
bound keeps a solution valid and makes it no worse, so an optimum survives, though not every solution does.
"""

from collections import Counter
from contextlib import suppress
from itertools import chain

from fzncc.ir.module import Module, Preserves
from fzncc.ir.operation import SATURATED
from fzncc.ir.ops.linear import LE, LINEAR
from fzncc.ir.ops.logic import Junction
from fzncc.ir.statement import Role, Statement, has_any
from fzncc.ir.terms import Term, Var
from fzncc.passes.analysis.cycles import self_dependent
from fzncc.passes.analysis.graph import all_but_definitions, definers, ordered_definitions
from fzncc.passes.definitions.bounds.limits import Limit, Limits, TooIntricate
from fzncc.passes.definitions.bounds.monotony import BLOCKED, COSTS, FALL, RISE, harms_of
from fzncc.passes.definitions.bounds.writer import MOST_ROUNDED_VALUES, BoundWriter

Wishes = dict[Var, int]
"""The direction in which each variable would go."""

MOST_OBJECTIVE_ROUNDS = 2


def run(module: Module) -> None:
    """First for the variables that the objective presses, then for those that the modeller does not search."""
    state = _Round(module)
    for _ in range(MOST_OBJECTIVE_ROUNDS):
        if not state.derive(state.pressed()):
            break
        if not state.decisions:
            return
        state = _Round(module)
    for direction in (FALL, RISE):
        if state.derive(state.auxiliary(direction)) and state.decisions and direction == FALL:
            state = _Round(module)


class _Round:
    def __init__(self, module: Module) -> None:
        self.module = module
        self.definitions = ordered_definitions(module)
        self.flags = harms_of(module, self.definitions, all_but_definitions(module))
        taken = {*definers(module), *module.searched}
        stuck = (FALL | RISE) * BLOCKED
        movable = [var for var, flags in self.flags.items() if flags & stuck != stuck and var not in taken]
        self.decisions = list(filter(_can_round, movable))  # that may yet be derived
        self._limits: Limits | None = None

    def pressed(self) -> Wishes:
        return {
            var: direction
            for direction, opposite in ((FALL, RISE), (RISE, FALL))
            for var in self.decisions
            if self.flags[var] & (direction * BLOCKED | opposite * COSTS) == opposite * COSTS
        }

    def auxiliary(self, direction: int) -> Wishes:
        """Also those that the objective presses by now: it reaches one link further down a chain in each round."""
        annotated, flags = set(self.module.annotated), self.flags
        free = [var for var in self.decisions if not flags[var] & direction * (BLOCKED | COSTS)]
        return {var: direction for var in free if var not in annotated or not flags[var]}

    def derive(self, wishes: Wishes) -> bool:
        if not wishes:
            return False
        _drop_rivals(self.module, self.flags, wishes)
        bounds = {}
        for var, direction in wishes.items():
            with suppress(TooIntricate):
                bounds[var] = self._bounds(var, direction)
        read = {var: [term for limit in limits for term in _terms_of(limit, var)] for var, limits in bounds.items()}
        for var in self_dependent(self.definitions, read):  # as are the starts of tasks that may run in either order
            del bounds[var]
        if not bounds:
            return False
        self.decisions = [var for var in self.decisions if var not in bounds]
        writer = BoundWriter(self.module)
        for var, limits in bounds.items():
            writer.define(var, wishes[var], limits)
        writer.apply()
        self.module.preserve_at_most(Preserves.OPTIMUM)
        return True

    def _bounds(self, var: Var, direction: int) -> list[Limit]:
        limits = []
        if self.flags[var] & direction:
            self._limits = self._limits or Limits(self.module, self.flags)
            limits = self._limits.against(var, direction)
        for form, *_ in limits:
            if var not in form.variables or (form.coefficient_of(var) < 0) != (direction == FALL):
                raise TooIntricate
        edge = var.domain.low if direction == FALL else var.domain.high
        if abs(edge) >= SATURATED and (not limits or any(any(limit.unless.sides) or limit.when for limit in limits)):
            raise TooIntricate  # it would rest at a bound that is none
        return limits


def _terms_of(limit: Limit, var: Var) -> tuple[Term, ...]:
    indices = [index for index, _ in limit.when]
    return (*limit.form.without(var).variables, *limit.unless.positive, *limit.unless.negative, *indices)


def _can_round(var: Var) -> bool:
    domain = var.domain
    return not domain.has_holes or domain.high - domain.low < MOST_ROUNDED_VALUES


def _drop_rivals(module: Module, flags: dict[Var, int], wishes: Wishes) -> None:
    """Where one statement bounds several variables, which gives way is a real decision, unless one is its slack."""
    groups = _bounded_together(module.statements, flags, wishes)
    counts = Counter(chain.from_iterable(groups))
    annotated = set(module.annotated)
    for group in groups:
        if len(group) > 1:
            slacks = [var for var in group if counts[var] == 1 and var.domain.size > 2 and var not in annotated]
            for var in group:
                if slacks != [var]:
                    wishes.pop(var, None)


def _bounded_together(statements: list[Statement], flags: dict[Var, int], wishes: Wishes) -> list[list[Var]]:
    """For each statement and each way in which it can fail, the variables whose wishes lead that way."""
    groups = []
    implied = Role.IMPLIED
    for statement in statements:
        op = statement.op
        if not has_any(statement.inputs, wishes) or statement.role is implied:
            continue
        harm = flags[statement.outputs[0]] if statement.outputs else FALL
        if isinstance(op, Junction):
            harm &= FALL if op.deciding else RISE
        elif op is not LE and op is not LINEAR:
            continue
        inputs, slopes = statement.inputs, op.slopes(statement.args)
        for way in (FALL, RISE):
            if harm & way:
                towards = (0, way, FALL + RISE - way)  # by slope
                groups.append([var for at, var in enumerate(inputs) if wishes.get(var) == towards[slopes[at]]])
    return groups
