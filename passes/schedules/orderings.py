"""Precedences, and pairs of tasks of which either must come before the other."""

from typing import NamedTuple

from fzncc.ir.domain import BOOLEANS
from fzncc.ir.module import Module
from fzncc.ir.ops.linear import EQ, NE
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Var
from fzncc.passes.schedules.clauses import Clause, Literal, clauses_of
from fzncc.passes.schedules.timeline import Condition, Presence, Task, Timeline


class Precedence(NamedTuple):
    before: Task
    after: Task
    lag: Sum
    binding: Presence


class Pair(NamedTuple):
    first: Task
    second: Task
    lead: Sum  # from the first's start to the second's, if they come in that order
    trail: Sum  # from the second's to the first's, if in the other
    apart: Presence
    source: Statement | None  # the constraint, if it says just this


class Orderings:
    def __init__(self, module: Module, timeline: Timeline) -> None:
        self.timeline = timeline
        self.precedences: list[Precedence] = []
        self.pairs: list[Pair] = []
        for statement in module.statements:
            clauses = clauses_of(statement, timeline)
            for clause in clauses:
                self.read(clause, statement if len(clauses) == 1 else None)

    def read(self, clause: Clause, source: Statement | None) -> None:
        timeline = self.timeline
        literals = [atom for atom in clause if isinstance(atom, Literal)]
        if not all(isinstance(term, Var) and term not in timeline.timed for term, _ in literals):
            return
        presence = tuple([self.falsity(literal) for literal in literals])
        forms = [atom for atom in clause if isinstance(atom, Sum)]
        if len(forms) == 1:
            for form, needs in timeline.peaks(forms[0]):
                found, binding = timeline.difference(form), self.also(presence, needs)
                if found and (found.plus or found.minus) and form.bounds()[1] > 0 and binding is not None:
                    self.precedences.append(Precedence(*found, binding))
        elif len(forms) == 2:
            (lead, lead_needs), (trail, trail_needs) = map(timeline.expand_where, forms)
            one, other = timeline.difference(lead), timeline.difference(trail)
            apart = self.also(presence, lead_needs + trail_needs)
            opposed = one and other and one.plus is other.minus and one.minus is other.plus
            if one and other and opposed and one.plus is not one.minus and apart is not None:
                exact = source if apart == presence else None
                self.pairs.append(Pair(one.plus, one.minus, one.rest, other.rest, apart, exact))

    def also(self, presence: Presence, needs: Presence) -> Presence | None:
        """Both together, or None where that depends on a start or cannot be."""
        for need in needs:
            var, value, _ = need
            condition = self.falsity(Literal(var, not value)) if var.domain == BOOLEANS and value in BOOLEANS else need
            if var in self.timeline.timed or any(x is var and equal and at != value for x, at, equal in presence):
                return None
            presence += (condition,) * (condition not in presence)
        return presence

    def falsity(self, literal: Literal) -> Condition:
        """That the literal is false, in terms of `x = 3` where that is what it stands for."""
        var, wanted = literal
        assert isinstance(var, Var)
        definition = self.timeline.definitions.get(var)
        if definition and definition.op in (EQ, NE) and definition.args.form.coefficients in ((1,), (-1,)):
            form = definition.args.form
            (sign,), (subject,), constant = form.coefficients, form.variables, form.constant
            value, equal = -sign * constant, wanted == (definition.op is NE)
            if not equal and subject.domain.size == 2 and value in subject.domain:
                return Condition(subject, subject.domain.low + subject.domain.high - value)
            return Condition(subject, value, equal)
        return Condition(var, int(not wanted))
