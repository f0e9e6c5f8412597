"""Adds variables, clauses and inequalities to a network, each in the cheapest form that the root bounds allow.

Whatever does not fit the machine's words raises OverflowError before it is added.
"""

from collections.abc import Callable, Sequence
from typing import Any

import cython
from cython.cimports.fzncc.runtime.strategies.exact.lcg import literals as packed
from cython.cimports.fzncc.runtime.strategies.exact.lcg.linear import Term
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import (
    ALWAYS,
    NEVER,
    is_negation,
    negated,
    opposite,
    variable_of,
    view_for,
    view_of,
)
from cython.cimports.fzncc.runtime.strategies.exact.lcg.network import Network
from cython.cimports.fzncc.runtime.strategies.exact.lcg.store import Store
from cython.cimports.fzncc.runtime.support.native import Int, Stack, magnitude

from fzncc.runtime.strategies.exact.problem import LARGEST
from fzncc.runtime.strategies.exact.propagators.choice import AtMostOne

TRUE, FALSE = ALWAYS, NEVER  # for the encodings, which are not compiled

# The time that building takes is estimated from the memory that it fills.
MOST_WORDS = cython.declare(Int, 20_000_000)  # 160 MB; a larger network would also take too long to build
WORDS_BETWEEN_CHARGES = cython.declare(Int, 20_000)  # about a millisecond, so that a stop is prompt
WORK_OF_A_WORD = cython.declare(Int, 4)
WORDS_OF_A_VIEW = cython.declare(Int, 20)  # with the search's own arrays

SAFE_TOTAL = cython.declare(cython.double, 2.0**60)  # of a row's terms, so that no slack overflows
MOST_PAIRED_LITERALS = cython.declare(Int, 5)  # so many exclude each other by clauses; more, by a propagator


class TooLargeError(Exception):
    """The network would take more memory than exact search is worth."""


def negate(literal: Int) -> Int:
    return negated(literal)


def flipped(view: Int) -> Int:
    """The view with the opposite sign."""
    return opposite(view)


class NetworkBuilder:
    """Views and literals are plain integers here. For `b -> x + 3 <= y`:

    x, y, b = builder.variable(0, 9), builder.variable(0, 9), builder.boolean()
    builder.inequality(b, [1, -1], [x, y], 3)
    """

    def __init__(self, charge: Callable[[int], None]) -> None:
        """`charge` hears of the work as it is done, also within one large constraint, and may raise to stop it."""
        self.network, self.charge = Network(), charge
        self.store, self.scratch, self.constants = self.network.store, Stack(), {0: 0}

    def reserve(self, words: Int) -> cython.int:
        """Count memory that the network does not hold. Raises TooLargeError if all of it is too much."""
        self.reserved_words += words
        size = (
            self.store.words
            + self.network.clauses.arena.size
            + WORDS_OF_A_VIEW * self.store.view_count
            + self.reserved_words
        )
        if size > self.charged_words + WORDS_BETWEEN_CHARGES:
            self.charge(WORK_OF_A_WORD * (size - self.charged_words))
            self.charged_words = size
            self.check_room(0)
        return 0

    def check_room(self, words: Int) -> None:
        """Raise TooLargeError before building something of this size, if it will not fit."""
        if self.charged_words + words > MOST_WORDS:
            raise TooLargeError

    def low(self, view: Int) -> Int:
        return self.store.low[view]

    def high(self, view: Int) -> Int:
        return self.store.high(view)

    def variable(self, low: Any, high: Any) -> Int:
        """The view of a new variable."""
        if max(-low, high) > LARGEST:
            raise OverflowError
        self.reserve(0)
        self.inconsistent |= low > high
        return self.store.new_variable(min(low, high), high)

    def constant(self, value: Any) -> Int:
        if value not in self.constants:
            self.constants[value] = self.variable(value, value)
        return self.constants[value]

    def boolean(self) -> Int:
        """A new literal."""
        self.reserve(0)
        return packed.at_least(self.store.new_variable(0, 1), 1)

    def at_least(self, view: Int, bound: Any) -> Int:
        if bound <= self.store.low[view]:
            return ALWAYS
        return NEVER if bound > self.store.high(view) else packed.at_least(view, bound)

    def at_most(self, view: Int, bound: Any) -> Int:
        return self.at_least(opposite(view), -bound)

    def clause(self, literals: Sequence[int]) -> cython.int:
        """One of the literals holds. Like the methods below, it returns 0, so that C callers can see an exception."""
        self.scratch.size = 0
        literal: Int
        for literal in literals:
            if self.store.holds(literal):
                return 0
            if not self.store.fails(literal):
                self.scratch.push(literal)
        add_clause(self, self.scratch.items, keep_weakest(self.store, self.scratch))
        return self.reserve(0)

    def equate(self, first: Int, second: Int) -> cython.int:
        if first != second:
            self.clause([negated(first), second])
            self.clause([first, negated(second)])
        return 0

    def at_most_one(self, literals: Sequence[int]) -> cython.int:
        literals = [literal for literal in literals if not self.store.fails(literal)]
        if len(literals) > MOST_PAIRED_LITERALS:
            AtMostOne(self.network, literals)
            return self.reserve(0)
        for i in range(len(literals)):
            for j in range(i):
                self.clause([negated(literals[i]), negated(literals[j])])
        return 0

    def inequality(self, condition: Int, weights: Sequence[int], views: Sequence[int], constant: Int) -> cython.int:
        """Where the condition holds, the weighted views and the constant add up to at most 0."""
        if self.store.fails(condition):
            return 0
        total: cython.double = abs(cython.cast(cython.double, constant))
        self.scratch.size = 0
        for i in range(len(views)):
            view: Int = views[i]
            weight: Int = weights[i]
            total += abs(1.0 * weight) * max(1, -self.store.low[view], self.store.high(view))
            if total > SAFE_TOTAL:
                raise OverflowError
            if self.store.is_fixed(view):
                constant += weight * self.store.low[view]
            else:
                # The three words of a `Term`.
                self.scratch.push(view_for(variable_of(view)))
                self.scratch.push(-weight if is_negation(view) else weight)
                self.scratch.push(0)
        terms = cython.cast(cython.pointer[Term], self.scratch.items)
        size = merge_terms(self.store, terms, self.scratch.size // 3)
        limit = divide_terms(self.store, terms, size, -constant)
        add_inequality(self, ALWAYS if self.store.holds(condition) else condition, terms, size, limit)
        return self.reserve(0)


@cython.cfunc
def keep_weakest(store: Store, literals: Stack) -> Int:
    """Leave one literal for each view, and return how many there are."""
    size: Int = 0
    for i in range(literals.size):
        literal = literals.items[i]
        view = store.views + view_of(literal)
        if view.scratch < 0:
            view.scratch, literals.items[size] = size, literal
            size += 1
        literals.items[view.scratch] = min(literal, literals.items[view.scratch])
    for i in range(size):
        store.views[view_of(literals.items[i])].scratch = -1
    return size


@cython.cfunc
def add_clause(builder: NetworkBuilder, literals: cython.pointer[Int], size: Int) -> cython.void:
    if size > 3:
        builder.network.clauses.add(literals, size, 0, 0)
    elif size > 1:
        builder.network.clauses.add_short(literals[0], literals[1], literals[2] if size == 3 else NEVER)
    else:
        builder.inconsistent |= not builder.store.imply(literals[0] if size else NEVER, ALWAYS, ALWAYS)


@cython.cfunc
def merge_terms(store: Store, terms: cython.pointer[Term], count: Int) -> Int:
    """Leave one term for each variable, with a positive weight, and return how many there are."""
    for i in range(count):
        view = store.views + terms[i].view
        if view.scratch < 0:
            view.scratch = i
        else:
            terms[view.scratch].weight += terms[i].weight
            terms[i].weight = 0
    size: Int = 0
    for i in range(count):
        store.views[terms[i].view].scratch = -1
        if terms[i].weight:
            signed_view = terms[i].view if terms[i].weight > 0 else opposite(terms[i].view)
            terms[size].view, terms[size].weight = signed_view, magnitude(terms[i].weight)
            size += 1
    return size


@cython.cfunc
def divide_terms(store: Store, terms: cython.pointer[Term], size: Int, limit: Int) -> Int:
    """Divide by the weights' greatest common divisor, and return the new limit."""
    divisor: Int = 0
    for i in range(size):
        other = terms[i].weight
        while other and divisor != 1:
            divisor, other = other, divisor % other
    for i in range(size):
        terms[i].weight //= divisor
        terms[i].reach = terms[i].weight * (store.high(terms[i].view) - store.low[terms[i].view])
    return limit if divisor <= 1 else limit // divisor - (limit % divisor < 0)


@cython.cfunc
@cython.exceptval(-1)
def add_inequality(
    builder: NetworkBuilder, condition: Int, terms: cython.pointer[Term], size: Int, limit: Int
) -> cython.int:
    """Add it as nothing, a clause, an at-most-one, an edge or a row: the first of these that says the same."""
    low, slack = builder.store.low, limit
    reach: Int = 0  # how much all terms together can rise
    widest: Int = 0  # and one of them
    lightest = cython.cast(Int, SAFE_TOTAL)
    for i in range(size):
        slack -= terms[i].weight * low[terms[i].view]
        reach += terms[i].reach
        lightest, widest = min(lightest, terms[i].weight), max(widest, terms[i].reach)
    if slack >= reach:
        return 0
    if slack < 0:
        return builder.clause([negated(condition)])
    if size == 1:
        return builder.clause([negated(condition), packed.at_most(terms[0].view, limit)])
    if reach - lightest <= slack:  # only all terms at their highest are too much
        lower = [packed.at_most(terms[i].view, builder.store.high(terms[i].view) - 1) for i in range(size)]
        return builder.clause([negated(condition), *lower])
    if condition == ALWAYS and slack == 1 and widest == 1:
        return builder.at_most_one([packed.at_least(terms[i].view, low[terms[i].view] + 1) for i in range(size)])
    if size == 2 and terms[0].weight == terms[1].weight:
        builder.network.linear.add_edge(condition, terms[0].view, -limit, opposite(terms[1].view))
    else:
        builder.network.linear.add_row(condition, terms, size, limit)
    return 0
