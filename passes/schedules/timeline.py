"""Sees through definitions to the decisions that are times."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fzncc.ir.module import Module
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.linear import LINEAR
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Type, Var

DEEPEST = 100  # definitions to look through
LONGEST = 200  # terms of a form that is worth looking through
LARGEST = 2**40  # of a duration, lag or usage, so that no sum of them overflows

Task = Var | None
"""A start decision, or None for time zero."""


class Difference(NamedTuple):
    """`plus - minus + rest`, where the rest depends on no start."""

    plus: Task
    minus: Task
    rest: Sum


def form_of(term: Term) -> Sum:
    return Sum((1,), (term,)) if isinstance(term, Var) else Sum((), (), term)


def is_moderate(form: Sum) -> bool:
    low, high = form.bounds()
    return max(-low, high) <= LARGEST


def replaced(form: Sum, var: Var, by: Sum) -> Sum:
    scaled = by.scaled(form.coefficients[form.variables.index(var)])
    kept = [(coefficient, other) for coefficient, other in form.items() if other is not var]
    return Sum.of([*kept, *scaled.items()], form.constant + scaled.constant)


class Timeline:
    """At first any integer decision may be a time. `narrow_to` then says which are."""

    def __init__(self, module: Module) -> None:
        self.definitions: dict[Var, Statement] = {}
        self.readers: dict[Var, list[Var]] = defaultdict(list)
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
        self.expansions: dict[Var, Sum] = {}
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

    def expand(self, form: Sum, depth: int = DEEPEST) -> Sum:
        """An equal form, with the linear definitions of times written out."""
        for var in form.variables:
            definition = self.definition(var)
            if definition and definition.op is LINEAR and depth and len(form.variables) <= LONGEST:
                if var not in self.expansions:
                    self.expansions[var] = self.expand(definition.args[0], depth - 1)
                if var in form.variables:
                    form = replaced(form, var, self.expansions[var])
        return form

    def peaks(self, form: Sum) -> Iterator[Sum]:
        """Expanded forms whose greatest is this one: a `max` in it gives one for each of its terms."""
        pending = [self.expand(form)]
        seen: set[Sum] = set()
        while pending:
            form = pending.pop()
            extremes = [(c, var, found) for c, var in form.items() if (found := self.definition(var))]
            if len(extremes) == 1 and extremes[0][2].op is (MAX if extremes[0][0] > 0 else MIN):
                if form not in seen and len(seen) <= len(self.definitions):
                    seen.add(form)
                    _, var, definition = extremes[0]
                    pending += [self.expand(replaced(form, var, form_of(x))) for x in reversed(definition.args[0])]
            else:
                yield form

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
