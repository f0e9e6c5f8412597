"""Finds the two rules that make a `subcircuit` for each vehicle a set of routes.

Each node but the depot is visited by exactly one vehicle, and a vehicle that visits any node visits the depot too.
"""

from collections.abc import Iterator
from typing import NamedTuple

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Term, Terms, Var, domain_of
from fzncc.passes.analysis.conditions import Condition, conditions_of
from fzncc.passes.analysis.graph import shared_truths
from fzncc.passes.analysis.meanings import literals_of, meanings_of
from fzncc.passes.analysis.tested_sums import tested_sum


class Among(NamedTuple):
    """A variable has one of some values of its domain. Two that mean the same are equal."""

    var: Var
    values: Domain

    def negated(self) -> "Among":
        return Among(self.var, self.var.domain - self.values)


def _among(condition: Condition | None) -> Among | None:
    if condition is None or len(condition.subject) != 1:
        return None
    return Among(condition.subject[0], condition.subject[0].domain & condition.values)


class VisitSum(NamedTuple):
    """A sum that tests nothing but some visits."""

    if_none: int
    weights: list[int]  # what each visit adds


class FleetRules:
    def __init__(self, module: Module, links: list[Terms], first: int) -> None:
        """`links` has the successors by node and then by vehicle."""
        self.module, self.links, self.first = module, links, first
        self.conditions, self.meanings = conditions_of(module), meanings_of(module)
        self.visits = [[self._visit(link, node) for link in row] for node, row in enumerate(links)]
        self._successors = {visit.var for row in self.visits for visit in row if visit}

    def _visit(self, link: Term, node: int) -> Among | None:
        """None where the successor is fixed."""
        loop = _among(self.conditions.lying_in(link, domain_of(self.first + node))) if isinstance(link, Var) else None
        return loop.negated() if loop else None

    def is_visited_once(self, node: int) -> bool:
        """By a sum of the visits, or by a variable for the vehicle whose values they stand for."""
        visits = [visit for visit in self.visits[node] if visit]
        if not visits or any(not isinstance(link, Var) and link != self.first + node for link in self.links[node]):
            return False
        for statement in self.module.uses_of_any(self._tests(visits[0])):
            total = self._as_sum(statement, visits) if statement.op is EQ and statement.must_hold else None
            if total and total.if_none and set(total.weights) == {-total.if_none}:
                return True
        labels = [label for visit in visits if (label := next(self._equivalents(visit), None))]
        if len(labels) < len(visits) or len({label.var for label in labels}) != 1:
            return False
        covered = Domain.covering([span for label in labels for span in label.values.ranges])
        return sum(label.values.size for label in labels) == covered.size == labels[0].var.domain.size

    def passes_the_depot(self, vehicle: int, depot: int) -> bool:
        if self.first + depot not in domain_of(self.links[depot][vehicle]):
            return True
        leaves = self.visits[depot][vehicle]
        visits = [visit for node, row in enumerate(self.visits) if node != depot and (visit := row[vehicle])]
        unproven = set(visits)
        tests = self._tests(leaves) if leaves else {}
        for statement in self.module.uses_of_any(tests):
            if leaves and statement.must_hold and statement.op is LE:
                unproven.difference_update(self._barred_by_sum(statement, leaves, visits))
            elif statement.must_hold and statement.op is CLAUSE:
                unproven.difference_update(self._barred_by_clause(statement, tests))
        return not unproven

    def _barred_by_sum(self, inequality: Statement, leaves: Among, visits: list[Among]) -> list[Among]:
        """The visits that `sum(visits) <= big * leaves` rules out for a vehicle that stays at the depot."""
        total = self._as_sum(inequality, [*visits, leaves])
        if total is None or min(total.weights[:-1], default=0) < 0:
            return []
        return [visit for visit, weight in zip(visits, total.weights, strict=False) if total.if_none + weight > 0]

    def _barred_by_clause(self, clause: Statement, tests_of_leaving: dict[Var, bool]) -> Iterator[Among]:
        literals = literals_of(clause)
        for (flag, sign), other in (literals, literals[::-1]) if len(literals) == 2 else ():
            if tests_of_leaving.get(flag) == sign:
                parts = [_among(self.conditions.of(part)) for part in self.meanings.conjuncts(other, None)]
                yield from [part.negated() for part in parts if part]

    def _tests(self, visit: Among) -> dict[Var, bool]:
        """The Booleans that tell whether the visit is made, each with the truth that it has then."""
        near = [var for each in self.module.uses(visit.var) if len(each.inputs) <= 2 for var in each.inputs]
        offsets = [var for var in near if self.conditions.affine.of(var).variables == (visit.var,)]
        tested = {each.outputs[0]: self._meaning(each) for each in self.module.uses_of_any(offsets) if each.is_reified}
        return {flag: meaning == visit for flag, meaning in tested.items() if meaning in (visit, visit.negated())}

    def _meaning(self, predicate: Statement) -> Among | None:
        return _among(self.conditions.of_predicate(predicate))

    def _as_sum(self, statement: Statement, visits: list[Among]) -> VisitSum | None:
        tests, rest = tested_sum(statement.args.form, self.conditions)
        if_none, weights = rest.constant, []
        for visit in visits:
            weights.append(0)
            for weight, _, values in tests.pop((visit.var,), ()):
                if values & visit.var.domain == visit.values:
                    weights[-1] += weight
                elif values & visit.var.domain == visit.negated().values:
                    if_none, weights[-1] = if_none + weight, weights[-1] - weight
                else:
                    return None
        return None if tests or rest.variables else VisitSum(if_none, weights)

    def _equivalents(self, visit: Among) -> Iterator[Among]:
        """Conditions on other variables that hold exactly where the visit is made: `vehicle[c] = v`."""
        for flag, truth in self._tests(visit).items():
            twins = [(predicate, truth) for predicate in shared_truths(self.module).get(flag, ())]
            twins += [
                (self.meanings.of[other], not truth) for other in self._opposites(flag) if other in self.meanings.of
            ]
            for predicate, holds in twins:
                if (meaning := self._meaning(predicate)) and meaning.var not in self._successors:
                    yield meaning if holds else meaning.negated()

    def _opposites(self, flag: Var) -> list[Var]:
        forms = [each.args.form for each in self.module.uses(flag) if each.op is EQ and each.must_hold]
        complements = [form for form in forms if (*form.coefficients, form.constant) in ((1, 1, -1), (-1, -1, 1))]
        return [form.without(flag).variables[0] for form in complements]
