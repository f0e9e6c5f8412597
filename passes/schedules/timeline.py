"""Sees through definitions to the decisions that are times."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.arithmetic import TIMES
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.linear import LINEAR
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Type, Var, bounds_of
from fzncc.passes.analysis.forms import form_of

DEEPEST = 100  # definitions to look through
LONGEST = 200  # terms of a form that is worth looking through
LARGEST = 2**40  # of a duration, lag or usage, so that no sum of them overflows

Task = Var | None
"""A start decision, or None for time zero."""


class Condition(NamedTuple):
    """That a variable has a value, or that it does not."""

    var: Var
    value: int
    equal: bool = True


Presence = tuple[Condition, ...]
"""True where all of them are."""


class Difference(NamedTuple):
    """`plus - minus + rest`, where the rest depends on no start."""

    plus: Task
    minus: Task
    rest: Sum


def is_moderate(form: Sum) -> bool:
    low, high = form.bounds()
    return max(-low, high) <= LARGEST


def _meaning(definition: Statement | None) -> tuple[Sum, Presence] | None:
    """A sum is one everywhere. An optional time is a constant where it is absent, and another time where present."""
    if definition is None:
        return None
    op, args = definition.op, definition.args
    if op is LINEAR:
        return args.form, ()
    if op is TIMES:
        for switch, time in ((args.x, args.y), (args.y, args.x)):
            if bounds_of(switch) == (0, 1) != bounds_of(time):
                return form_of(time), (Condition(switch, 1),)
    if op is ELEMENT and len(args.cells) == 2 and isinstance(args.index, Var):
        cases = [(value, cell) for value, cell in enumerate(args.cells, args.first) if isinstance(cell, Var)]
        if len(cases) == 1:
            return form_of(cases[0][1]), (Condition(args.index, cases[0][0]),)
    return None


class Timeline:
    """At first any integer decision may be a time. `narrow_to` then says which are."""

    def __init__(self, module: Module) -> None:
        self.definitions: dict[Var, Statement] = {}
        self.readers: defaultdict[Var, list[Var]] = defaultdict(list)
        taken: set[Var] = set()
        for statement in module.statements:
            if statement.role is Role.DEF:
                for output in statement.outputs:
                    self.definitions[output] = statement
                for var in statement.inputs:
                    self.readers[var] += statement.outputs[:1]
            elif statement.role is Role.IMPLICIT:
                taken.update(statement.variables)
        decisions = [var for var in module.variables if var not in self.definitions and var not in taken]
        self.narrow_to(var for var in decisions if var.type is Type.INT and not var.domain.is_fixed)

    def narrow_to(self, tasks: Iterable[Var]) -> None:
        self.tasks = dict.fromkeys(tasks)
        self.timed = set(self.tasks)  # the tasks, and all that is computed from them
        self.expansions: dict[Var, tuple[Sum, Presence]] = {}
        pending = list(self.tasks)
        while pending:
            for reader in self.readers.get(pending.pop(), ()):
                if reader not in self.timed:
                    outputs = self.definitions[reader].outputs
                    self.timed.update(outputs)
                    pending += outputs

    def definition(self, term: Term) -> Statement | None:
        """Only of what depends on a start: the rest is left whole."""
        return self.definitions.get(term) if isinstance(term, Var) and term in self.timed else None

    def expand(self, form: Sum) -> Sum:
        return self.expand_where(form)[0]

    def expand_where(self, form: Sum, depth: int = DEEPEST) -> tuple[Sum, Presence]:
        """The form with the definitions of times written out. It is equal where its optional times are present."""
        presence: Presence = ()
        for var in form.variables if depth else ():
            if var not in self.expansions and (meaning := _meaning(self.definition(var))):
                inner, needs = self.expand_where(meaning[0], depth - 1)
                self.expansions[var] = inner, tuple(dict.fromkeys(meaning[1] + needs))
            if var in self.expansions and len(form.variables) <= LONGEST and var in form.variables:
                inner, needs = self.expansions[var]
                form, presence = form.expanded(var, inner), presence + needs
        return form, presence

    def peaks(self, form: Sum) -> Iterator[tuple[Sum, Presence]]:
        """Expanded forms whose greatest is this one: a `max` in it gives one for each of its terms."""
        pending = [self.expand_where(form)]
        seen: set[Sum] = set()
        while pending:
            form, presence = pending.pop()
            extremes = [(c, var, found) for c, var in form.items() if (found := self.definition(var))]
            if len(extremes) != 1 or extremes[0][2].op is not (MAX if extremes[0][0] > 0 else MIN):
                yield form, presence
            elif form not in seen and len(seen) <= len(self.definitions):
                seen.add(form)
                _, var, definition = extremes[0]
                for term in reversed(definition.args.xs):
                    peak, needs = self.expand_where(form.expanded(var, form_of(term)))
                    pending.append((peak, presence + needs))

    def anchor(self, form: Sum, sign: int) -> Var | None:
        """The likeliest start in an expanded form: the widest decision with that coefficient."""
        candidates = [var for coefficient, var in form.items() if coefficient == sign and var in self.tasks]
        return max(candidates, key=lambda var: var.domain.high - var.domain.low, default=None)

    def difference(self, form: Sum) -> Difference | None:
        """An expanded form as a difference of two starts, if it is one."""
        ends: dict[int, Var] = {}
        coefficients, variables = [], []
        for coefficient, var in form.items():
            if var not in self.timed:
                coefficients.append(coefficient)
                variables.append(var)
            elif var in self.tasks and abs(coefficient) == 1 and coefficient not in ends:
                ends[coefficient] = var
            else:
                return None
        rest = Sum(tuple(coefficients), tuple(variables), form.constant)
        return Difference(ends.get(1), ends.get(-1), rest) if is_moderate(rest) else None

    def decisions_under(self, variables: Iterable[Var], limit: int) -> list[Var]:
        """Those that the variables are computed from, as far as so many steps find them."""
        reached = list(dict.fromkeys(variables))
        seen = set(reached)
        for var in reached:
            if var in self.definitions and len(reached) < limit:
                fresh = [x for x in dict.fromkeys(self.definitions[var].inputs[:limit]) if x not in seen]
                seen.update(fresh)
                reached += fresh
        return [var for var in reached if var not in self.definitions]
