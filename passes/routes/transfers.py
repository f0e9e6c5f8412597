"""Reads off the constraints how a quantity passes over the arc that one link makes.

FlatZinc spreads `time[next[i]] >= max(time[i], opens[i]) + d[i, next[i]]` over several statements. They are followed
from the value at the arc's head back to the value at its tail.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.extremes import MAX
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Sum, Term, Type, Var
from fzncc.passes.routes.tabulate import Tabulator, Uses
from fzncc.passes.routes.tours import Links, Mask

LONGEST_CHAIN = 4
LONGEST_FORM = 10
MOST_USES = 64  # of one variable, among which the next statement of a chain is looked for
NO_EXCEPTIONS = Literals(())


def plus(form: Sum, other: Sum) -> Sum:
    return Sum.of([*form.items(), *other.items()], form.constant + other.constant)


def sum_of(term: Term) -> Sum:
    return Sum.of([(1, term)])


def _is_total(statement: Statement, var: Var) -> bool:
    return len(statement.inputs) > LONGEST_FORM and isinstance(statement.args[0], Sum) and statement.hint is not var


@dataclass(frozen=True)
class Transfer:
    """Unless one of the `exceptions` holds, the head is the greatest of the `lifts` and of the tail plus `step`."""

    step: Sum | None  # None: the tail has no bearing
    lifts: tuple[Sum, ...] = ()
    is_exact: bool = True  # or else the head is at least that
    exceptions: Literals = NO_EXCEPTIONS
    otherwise: Term | None = None  # the head under an exception, if that is stated too
    statement: Statement | None = None  # holds once the head is computed in this way
    premise: Statement | None = None  # needed for that, besides the statements between
    between: tuple[tuple[Statement, Var], ...] = ()  # the variables on the way, and what bounds each

    @property
    def heads(self) -> tuple[Sum, ...]:
        """What the head may be, whatever the tail is."""
        return self.lifts if self.otherwise is None else (*self.lifts, sum_of(self.otherwise))

    @property
    def forms(self) -> tuple[Sum, ...]:
        return self.heads if self.step is None else (*self.heads, self.step)

    def shifted(self, rest: Sum) -> Transfer:
        step = None if self.step is None else plus(self.step, rest)
        return replace(self, step=step, lifts=tuple(plus(lift, rest) for lift in self.lifts))


class TransferReader:
    """For one array of cells and one direction."""

    def __init__(self, uses: Uses, tabulator: Tabulator, links: Links, cells: tuple[Term, ...], backward: bool) -> None:
        self.uses, self.tabulator, self.links, self.cells, self.backward = uses, tabulator, links, cells, backward
        self.is_cell = set(cells)
        self._relaxed: dict[Statement, Statement] = {}

    def read(self, node: int, element: Statement | None) -> Transfer | None:
        """`element` selects the cell that the node's link names, unless that link is fixed."""
        link, own = self.links.terms[node], self.cells[node]
        if element:
            named = element.results[0]
        elif isinstance(link, int) and 0 <= link - self.links.first < len(self.cells):
            named = self.cells[link - self.links.first]
        else:
            return None
        head, tail = (own, named) if self.backward else (named, own)
        if isinstance(head, Var) and isinstance(tail, Var):
            if head is tail:
                return Transfer(Sum((), ()), statement=element)
            for length in range(LONGEST_CHAIN):
                if found := next(self._stated(head, tail, link, element, length), None):
                    return found
        if self.backward or element is None:
            return None
        if not isinstance(head, Var) or self.tabulator.follows(head, link):
            return Transfer(None, (sum_of(head),), statement=element)
        return next(self._stated(head, None, link, element, 0), None)

    def _stated(
        self, head: Var, tail: Var | None, link: Term, element: Statement | None, length: int
    ) -> Iterator[Transfer]:
        for statement in self._short_uses(head):
            if statement is element:
                continue
            if statement.results[0] is head:
                # The element is what becomes redundant, if the head is its result too.
                redundant, premise = (element, statement) if element and not self.backward else (statement, element)
                choices = self._choices(statement, tail, link, length) if statement.op is ELEMENT else ()
                for found in chain(choices, self._bounds(statement, head, tail, link, length)):
                    yield replace(found, statement=redundant, premise=premise)
            elif statement.must_hold or statement.outputs:
                for holder, exceptions in self._conditions(statement, link):
                    for found in self._bounds(statement, head, tail, link, length):
                        yield replace(
                            found, is_exact=statement.op is EQ, exceptions=exceptions, statement=holder, premise=element
                        )

    def _short_uses(self, var: Var) -> list[Statement]:
        uses = [s for s in self.uses.get(var, ()) if len(s.inputs) <= LONGEST_FORM and s.role is Role.SOFT]
        for statement in uses[:MOST_USES]:
            if statement not in self._relaxed:
                self._relaxed[statement] = self._without_slack(statement)
        return [self._relaxed[statement] for statement in uses[:MOST_USES]]

    def _without_slack(self, statement: Statement) -> Statement:
        """`start = arrival + wait` is read as the inequality that follows from it, if nothing else limits the wait."""
        if statement.op is EQ and statement.must_hold:
            for coefficient, var in statement.args[0].items():
                is_free = var not in self.is_cell and var not in self.tabulator.sources and var is not statement.hint
                others = (s for s in self.uses[var] if s is not statement)
                if abs(coefficient) == 1 and is_free and all(_is_total(other, var) for other in others):
                    rest = statement.args[0].without(var).scaled(coefficient)
                    return Statement(LE, (rest.shifted(var.domain.low),), line=statement.line)
        return statement

    def _conditions(self, statement: Statement, link: Term) -> Iterator[tuple[Statement, Literals]]:
        """What makes a comparison hold, and the literals under which it need not."""
        if statement.must_hold:
            yield statement, NO_EXCEPTIONS
            return
        truth = statement.outputs[0]
        for clause in self._short_uses(truth):
            if clause.op is CLAUSE and clause.must_hold and truth in clause.args[0].positive:
                positive, negative = clause.args.literals.sides
                others = Literals(tuple(x for x in positive if x is not truth), negative)
                if all(self.tabulator.has_table(x, link) for x in (*others.positive, *negative)):
                    yield clause, others

    def _choices(self, choice: Statement, tail: Var | None, link: Term, length: int) -> Iterator[Transfer]:
        """An if-then-else, one of whose branches follows from the link alone."""
        condition, first, branches = choice.args
        is_choice = isinstance(condition, Var) and condition.type is Type.BOOL and first == 0 and len(branches) == 2
        if not is_choice or not self.tabulator.has_table(condition, link):
            return
        for (carried, otherwise), exceptions in (
            (branches, Literals((condition,))),
            (branches[::-1], Literals((), (condition,))),
        ):
            for found in (
                self._chains(carried, tail, link, choice, length) if self.tabulator.follows(otherwise, link) else ()
            ):
                yield replace(found, exceptions=exceptions, otherwise=otherwise)

    def _bounds(self, statement: Statement, var: Var, tail: Var | None, link: Term, length: int) -> Iterator[Transfer]:
        """The ways in which this statement bounds a variable from below by the tail."""
        if statement.op is MAX and statement.results[0] is var:
            for term in statement.args[0]:
                others = tuple(sum_of(other) for other in statement.args[0] if other is not term)
                for found in self._chains(term, tail, link, statement, length):
                    yield replace(found, lifts=found.lifts + others)
        elif (statement.op is EQ or statement.op is LE) and var in statement.inputs:
            form, coefficient = statement.args[0], statement.args[0].coefficient_of(var)
            if coefficient == -1 or (coefficient == 1 and statement.op is EQ):
                bound = form.without(var).scaled(-coefficient)
                if tail is None and all(self.tabulator.follows(term, link) for term in bound.variables):
                    yield Transfer(None, (bound,))
                for term in [term for factor, term in bound.items() if factor == 1]:
                    for found in self._chains(term, tail, link, statement, length):
                        yield found.shifted(bound.without(term))

    def _chains(self, term: Term, tail: Var | None, link: Term, reader: Statement, length: int) -> Iterator[Transfer]:
        if tail is None:
            return
        if term is tail:
            yield Transfer(Sum((), ()))
        elif length and isinstance(term, Var) and term not in self.is_cell and term not in self.tabulator.sources:
            for statement in self._short_uses(term):
                if statement is not reader and (statement.must_hold or statement.op is MAX):
                    for found in self._bounds(statement, term, tail, link, length - 1):
                        slack = (sum_of(term),) if statement.op is LE else ()  # it may be above its bound
                        yield replace(found, lifts=found.lifts + slack, between=(*found.between, (statement, term)))

    def applies(self, node: int, transfer: Transfer) -> Mask:
        """For each node that the link may name, whether no exception holds."""
        positive, negative = transfer.exceptions.sides
        form = Sum.of([*((1, x) for x in positive), *((-1, x) for x in negative)], len(negative))
        return np.asarray(self.tabulator.total(form, self.links, node) == 0)
