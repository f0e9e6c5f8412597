"""Reads off the constraints how a quantity passes over an arc: its resource extension function, in the literature.

FlatZinc spreads `time[next[i]] >= max(time[i], opens[i]) + d[i, next[i]]` over several statements. They are followed
from the value at the arc's head, `time[next[i]]`, back to the value at its tail, `time[i]`. The result is a `Transfer`
with the step `d[i, next[i]]`, and the lift `opens[i] + d[i, next[i]]`: the head is no less, whatever the tail is.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.arithmetic import TIMES
from fzncc.ir.ops.extremes import MAX
from fzncc.ir.ops.linear import EQ, LE, Comparison, Linear
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Sum, Term, Terms, Type, Var
from fzncc.passes.analysis.forms import form_of, plus
from fzncc.passes.analysis.tabulation import Mask
from fzncc.passes.routes.links import Links
from fzncc.passes.routes.tabulate import Tabulator

# The search from a head back to its tail branches at each statement, so it is bounded.
LONGEST_CHAIN = 4  # statements: arrival, start of service, departure and the next arrival
LONGEST_FORM = 10  # variables of a statement on the way; a longer sum is a total over the route
MOST_USES = 64  # of one variable, among which the next statement of a chain is looked for

NO_EXCEPTIONS = Literals(())


class Intermediate(NamedTuple):
    """A variable between the tail and the head, such as the departure, and the statement that bounds it."""

    statement: Statement
    var: Var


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
    between: tuple[Intermediate, ...] = ()

    @property
    def heads(self) -> tuple[Sum, ...]:
        """What the head may be, whatever the tail is."""
        return self.lifts if self.otherwise is None else (*self.lifts, form_of(self.otherwise))

    @property
    def forms(self) -> tuple[Sum, ...]:
        return self.heads if self.step is None else (*self.heads, self.step)

    def shifted(self, rest: Sum) -> Transfer:
        step = None if self.step is None else plus(self.step, rest)
        return replace(self, step=step, lifts=tuple(plus(lift, rest) for lift in self.lifts))


class _Arc(NamedTuple):
    """The arc that is being read."""

    link: Term
    tail: Var | None  # None: a transfer is wanted in which the tail has no part


class TransferReader:
    """For one array of cells. `backward` says that values flow from the node that a link names to the link's own."""

    def __init__(self, module: Module, tabulator: Tabulator, links: Links, cells: Terms, backward: bool) -> None:
        self.module, self.tabulator, self.links, self.cells, self.backward = module, tabulator, links, cells, backward
        self.is_cell = set(cells)
        self._without_slacks: dict[Statement, Statement] = {}
        self._short_uses_of: dict[Var, list[Statement]] = {}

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
                return Transfer(form_of(0), statement=element)
            for length in range(LONGEST_CHAIN):  # the shortest chain first
                if found := next(self._stated(head, _Arc(link, tail), element, length), None):
                    return found
        if self.backward or element is None:
            return None
        if not isinstance(head, Var) or self.tabulator.is_function_of(head, link):
            return Transfer(None, (form_of(head),), statement=element)
        return next(self._stated(head, _Arc(link, None), element, 0), None)

    def applies(self, node: int, transfer: Transfer) -> Mask:
        """For each node that the link may name, whether no exception holds."""
        positive, negative = transfer.exceptions.sides
        true_exceptions = Sum.of([*((1, x) for x in positive), *((-1, x) for x in negative)], len(negative))
        return np.asarray(self.tabulator.total(true_exceptions, self.links, node) == 0)

    def _stated(self, head: Var, arc: _Arc, element: Statement | None, length: int) -> Iterator[Transfer]:
        """The transfers that the statements on the head give, with up to `length` variables between head and tail."""
        for statement in self._short_uses(head):
            if statement is element:
                continue
            if statement.results[0] is head:
                # The element is what becomes redundant, if the head is its result too.
                redundant, premise = (element, statement) if element and not self.backward else (statement, element)
                branches = self._if_then_else(statement, arc, length)
                for found in chain(branches, self._lower_bounds(statement, head, arc, length)):
                    yield replace(found, statement=redundant, premise=premise)
            elif statement.must_hold or statement.outputs:
                is_exact = statement.op is EQ
                for holder, exceptions in self._conditions(statement, arc.link):
                    for found in self._lower_bounds(statement, head, arc, length):
                        yield replace(
                            found, is_exact=is_exact, exceptions=exceptions, statement=holder, premise=element
                        )

    def _short_uses(self, var: Var) -> list[Statement]:
        if var not in self._short_uses_of:
            short = [s for s in self.module.uses(var) if len(s.inputs) <= LONGEST_FORM and s.role is Role.SOFT]
            for statement in short[:MOST_USES]:
                if statement not in self._without_slacks:
                    self._without_slacks[statement] = self._without_slack(statement)
            self._short_uses_of[var] = [self._without_slacks[statement] for statement in short[:MOST_USES]]
        return self._short_uses_of[var]

    def _without_slack(self, statement: Statement) -> Statement:
        """`start = arrival + wait` is read as the inequality that follows from it, if nothing else limits the wait."""
        if statement.op is not EQ or not statement.must_hold:
            return statement
        form: Sum = statement.args.form
        for coefficient, var in form.items():
            is_free = var not in self.is_cell and var not in self.tabulator.link_of and var is not statement.hint
            if abs(coefficient) != 1 or not is_free:
                continue
            if all(_is_total(other, var) for other in self.module.uses(var) if other is not statement):
                rest = form.without(var).scaled(coefficient)
                return Statement(LE, (rest.shifted(var.domain.low),), line=statement.line)
        return statement

    def _conditions(self, statement: Statement, link: Term) -> Iterator[tuple[Statement, Literals]]:
        """The constraint that makes a comparison hold, and the tests of the link under which it need not."""
        if statement.must_hold:
            yield statement, NO_EXCEPTIONS
            return
        truth = statement.outputs[0]
        for clause in self._short_uses(truth):
            if clause.op is CLAUSE and clause.must_hold and truth in clause.args.literals.positive:
                positive, negative = clause.args.literals.sides
                others = Literals(tuple(x for x in positive if x is not truth), negative)
                if all(self.tabulator.has_table(x, link) for x in (*others.positive, *negative)):
                    yield clause, others

    def _if_then_else(self, choice: Statement, arc: _Arc, length: int) -> Iterator[Transfer]:
        """`if next[i] in depots then 0 else load[i] + d endif`: one branch carries, and the other starts afresh."""
        found_choice = _as_choice(choice)
        if found_choice is None or not self.tabulator.has_table(found_choice[0], arc.link):
            return
        condition, if_false, if_true = found_choice
        ways = (if_false, if_true, Literals((condition,))), (if_true, if_false, Literals((), (condition,)))
        for carried, otherwise, exceptions in ways:
            if self.tabulator.is_function_of(otherwise, arc.link):
                for found in self._back_to_tail(carried, arc, choice, length):
                    yield replace(found, exceptions=exceptions, otherwise=otherwise)

    def _lower_bounds(self, statement: Statement, var: Var, arc: _Arc, length: int) -> Iterator[Transfer]:
        """The ways in which this statement bounds a variable from below by the tail."""
        if statement.op is MAX and statement.results[0] is var:
            for term in statement.args.xs:
                others = tuple(form_of(other) for other in statement.args.xs if other is not term)
                for found in self._back_to_tail(term, arc, statement, length):
                    yield replace(found, lifts=found.lifts + others)
        elif (statement.op is EQ or statement.op is LE) and var in statement.inputs:
            form: Sum = statement.args.form
            coefficient = form.coefficient_of(var)
            if coefficient == -1 or (coefficient == 1 and statement.op is EQ):
                bound = form.without(var).scaled(-coefficient)
                if arc.tail is None and all(self.tabulator.is_function_of(x, arc.link) for x in bound.variables):
                    yield Transfer(None, (bound,))
                for term in [term for factor, term in bound.items() if factor == 1]:
                    for found in self._back_to_tail(term, arc, statement, length):
                        yield found.shifted(bound.without(term))

    def _back_to_tail(self, term: Term, arc: _Arc, reader: Statement, length: int) -> Iterator[Transfer]:
        """The transfers from the tail to a term that `reader` reads."""
        if arc.tail is None:
            return
        if term is arc.tail:
            yield Transfer(form_of(0))
        elif length and isinstance(term, Var) and term not in self.is_cell and term not in self.tabulator.link_of:
            for statement in self._short_uses(term):
                if statement is not reader and (statement.must_hold or statement.op is MAX):
                    for found in self._lower_bounds(statement, term, arc, length - 1):
                        slack = (form_of(term),) if statement.op is LE else ()  # it may be above its bound
                        between = (*found.between, Intermediate(statement, term))
                        yield replace(found, lifts=found.lifts + slack, between=between)


def _as_choice(function: Statement) -> tuple[Var, Term, Term] | None:
    """A Boolean, and the function's result where that is false and where it is true."""
    args = function.args
    options = []
    if function.op is ELEMENT and args.first == 0 and len(args.cells) == 2:
        options = [(args.index, *args.cells)]
    elif function.op is TIMES:
        options = [(args.x, 0, args.y), (args.y, 0, args.x)]
    return next((each for each in options if isinstance(each[0], Var) and each[0].type is Type.BOOL), None)


def _is_total(statement: Statement, var: Var) -> bool:
    """Does it only add the variable to many others, as the total waiting time does?"""
    is_sum = isinstance(statement.op, Comparison | Linear)
    return is_sum and len(statement.inputs) > LONGEST_FORM and statement.hint is not var
