"""Chooses the literal to branch on: a variable by its activity or by an order, and a side by its phase."""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.strategies.exact.lcg.brancher import (
    ANTI_FIRST_FAIL,
    AS_ANNOTATED,
    DOM_W_DEG,
    EARLIEST,
    FEWEST_VALUES,
    FIRST_FAIL,
    GREATEST_VALUE,
    IN_ORDER,
    INPUT_ORDER,
    LARGEST,
    LEAST_VALUE,
    LOWER_HALF,
    MIDDLE_VALUE,
    MOST_ACTIVE_CHOICE,
    SMALLEST,
    Branching,
)
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import (
    ALWAYS,
    at_least,
    at_most,
    bound_of,
    is_negation,
    negated,
    variable_of,
    view_for,
    view_of,
)
from cython.cimports.fzncc.runtime.strategies.exact.lcg.store import Store
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Int, Ints, Memory, Real, clamp

ACTIVITY_DECAY = cython.declare(Real, 0.95)  # at each conflict, so about the last twenty count
RESCALE_AT = cython.declare(Real, 1e100)  # an activity, far below overflow
WIDE_DOMAIN = cython.declare(Int, 32)  # in values: a wider domain is more likely a quantity than a choice
MOST_COMPARED = cython.declare(Int, 2000)  # variables, so that one decision stays cheap on a large model


class Brancher:
    def __init__(self, store: Store, order: Any, value_literals: dict[int, list[int]]) -> None:
        """`order` is a `BranchingOrder`. With a variable's literals, first fail also sees the holes in its domain."""
        memory = self.memory = Memory()
        self.store, self.order = store, memory.view(order.variables)
        self.leading, self.count = order.leading, len(order.variables)
        self.branchings = cython.cast(cython.pointer[cython.pointer[Branching]], memory.zeros(self.count))
        block = cython.cast(cython.pointer[Branching], memory.allocate(len(order.branchings), cython.sizeof(Branching)))
        for variable, row in zip(order.variables.tolist(), order.branchings.tolist(), strict=False):
            self.branchings[cython.cast(Int, variable)] = block
            block.stage, block.variable_choice, block.value_choice = row
            if variable in value_literals:
                block.literals, block.literal_count = (
                    memory.copy(value_literals[variable]),
                    len(value_literals[variable]),
                )
            block += 1
        self.phases = self.saved = memory.zeros(self.count)
        self.pivots = memory.filled(self.count, INT_MAX)
        self.unsettled, self.ranks = memory.zeros(self.count), memory.zeros(self.count)
        self.activities, self.increment = memory.reals(self.count), 1
        self.heap, self.places = memory.zeros(self.count), memory.filled(self.count, -1)

    def collect_unsettled(self) -> None:
        """Once the assumptions are propagated, find what they leave open."""
        while self.heap_size:
            self.heap_size -= 1
            self.places[self.heap[self.heap_size]] = -1
        self.unsettled_count = self.unsettled_leading = self.cursor = 0
        for i in range(self.count):
            variable = self.order[i]
            if not self.store.is_fixed(view_for(variable)):
                self.ranks[variable], self.unsettled[self.unsettled_count] = self.unsettled_count, variable
                self.unsettled_count += 1
                self.unsettled_leading += i < self.leading
                insert(self, variable)
        self.store.work += self.count // 4 + self.unsettled_count

    def set_phases(self, values: Ints) -> None:
        for i in range(self.unsettled_count):
            self.saved[self.unsettled[i]] = values[self.unsettled[i]]
        self.store.work += self.unsettled_count // 8

    def bump(self, literal: Int) -> None:
        """The literal takes part in a conflict."""
        variable = variable_of(view_of(literal))
        if self.rule == MOST_ACTIVE_CHOICE and self.store.root_span(view_of(literal)) > WIDE_DOMAIN:
            return
        self.pivots[variable] = bound_of(negated(literal) if is_negation(view_of(literal)) else literal)
        self.activities[variable] += self.increment
        if self.places[variable] >= 0:
            sift_up(self, variable, self.places[variable])

    def decay(self) -> None:
        self.increment /= ACTIVITY_DECAY
        if self.increment > RESCALE_AT:
            for variable in range(self.count):
                self.activities[variable] /= RESCALE_AT
            self.increment /= RESCALE_AT

    def release(self, first_event: Int) -> None:
        """The events from this one on, all above the assumptions, are about to be undone."""
        for index in range(first_event, self.store.event_count):
            variable = variable_of(view_of(self.store.events[index].literal))
            if self.phases == self.saved:
                view = view_for(variable)
                self.saved[variable] = clamp(self.saved[variable], self.store.low[view], self.store.high(view))
            self.cursor = min(self.cursor, self.ranks[variable])
            insert(self, variable)
        self.store.work += self.store.event_count - first_event

    def choose(self) -> Int:
        """The literal to decide next, or ALWAYS if every variable is fixed."""
        while self.cursor < self.unsettled_count and self.store.is_fixed(view_for(self.unsettled[self.cursor])):
            self.cursor += 1
        if self.cursor == self.unsettled_count:
            return ALWAYS
        if self.rule >= IN_ORDER and self.cursor < self.unsettled_leading:
            return among_leading(self)
        while self.heap_size and self.store.is_fixed(view_for(self.heap[0])):
            remove_top(self)
        if not self.heap_size:
            return towards_phase(self, self.unsettled[self.cursor])
        return split_at_pivot(self, self.heap[0])


@cython.cfunc
def split_at_pivot(brancher: Brancher, variable: Int) -> Int:
    """Split the domain where the last conflict did, if that is still inside it, and take the side of the phase."""
    view, pivot = view_for(variable), brancher.pivots[variable]
    if not brancher.store.low[view] < pivot <= brancher.store.high(view):
        return towards_phase(brancher, variable)
    return at_least(view, pivot) if brancher.phases[variable] >= pivot else at_most(view, pivot - 1)


@cython.cfunc
def towards_phase(brancher: Brancher, variable: Int) -> Int:
    """A literal that keeps the value of the phase, or the bound that is nearest to it."""
    view, phase = view_for(variable), brancher.phases[variable]
    if phase <= brancher.store.low[view]:
        return at_most(view, brancher.store.low[view])
    return at_least(view, min(phase, brancher.store.high(view)))


@cython.cfunc
def among_leading(brancher: Brancher) -> Int:
    branching = brancher.branchings[brancher.unsettled[brancher.cursor]]
    if brancher.rule == AS_ANNOTATED and branching != cython.NULL:
        variable = best_leading(brancher, branching.variable_choice, branching.stage)
        return as_annotated(brancher, view_for(variable), branching.value_choice)
    choice = SMALLEST if brancher.rule == EARLIEST else FIRST_FAIL if brancher.rule == FEWEST_VALUES else INPUT_ORDER
    return towards_phase(brancher, best_leading(brancher, choice, -1))


@cython.cfunc
def best_leading(brancher: Brancher, choice: Int, stage: Int) -> Int:
    """Among the leading variables that are not fixed; unless the stage is -1, only among those of that annotation."""
    best = brancher.unsettled[brancher.cursor]
    least: Real = INT_MAX
    end = min(brancher.unsettled_leading, brancher.cursor + MOST_COMPARED) if choice != INPUT_ORDER else 0
    for i in range(brancher.cursor, end):
        variable = brancher.unsettled[i]
        if stage >= 0 and brancher.branchings[variable].stage != stage:
            break
        if not brancher.store.is_fixed(view_for(variable)) and (key := key_of(brancher, variable, choice)) < least:
            best, least = variable, key
    brancher.store.work += max(0, end - brancher.cursor) // 4
    return best


@cython.cfunc
@cython.inline
def key_of(brancher: Brancher, variable: Int, choice: Int) -> Real:
    """The variable with the least key is chosen."""
    low, high = brancher.store.low[view_for(variable)], brancher.store.high(view_for(variable))
    if choice in (SMALLEST, LARGEST):
        return low if choice == SMALLEST else -high
    size, branching = high - low + 1, brancher.branchings[variable]
    if branching != cython.NULL and branching.literal_count:
        size = 0
        for i in range(branching.literal_count):
            size += not brancher.store.fails(branching.literals[i])
        brancher.store.work += branching.literal_count // 8
    if choice == DOM_W_DEG:
        return size / (brancher.increment + brancher.activities[variable])
    return -size if choice == ANTI_FIRST_FAIL else size


@cython.cfunc
def as_annotated(brancher: Brancher, view: Int, choice: Int) -> Int:
    low, high = brancher.store.low[view], brancher.store.high(view)
    if choice in (LEAST_VALUE, GREATEST_VALUE):
        return at_most(view, low) if choice == LEAST_VALUE else at_least(view, high)
    if choice == MIDDLE_VALUE:
        middle = (brancher.store.root[view] + brancher.store.root_high(view)) >> 1
        return at_most(view, low) if middle <= low else at_least(view, min(middle, high))
    return at_most(view, (low + high) >> 1) if choice == LOWER_HALF else at_least(view, ((low + high) >> 1) + 1)


@cython.cfunc
@cython.inline
def insert(brancher: Brancher, variable: Int) -> cython.void:
    """A variable that was in no conflict stays out of the heap, and is taken in order."""
    if brancher.places[variable] < 0 and brancher.activities[variable] > 0:
        brancher.heap_size += 1
        sift_up(brancher, variable, brancher.heap_size - 1)


@cython.cfunc
def sift_up(brancher: Brancher, variable: Int, place: Int) -> cython.void:
    heap, activities = brancher.heap, brancher.activities
    while place and activities[heap[(place - 1) >> 1]] < activities[variable]:
        heap[place] = heap[(place - 1) >> 1]
        brancher.places[heap[place]] = place
        place = (place - 1) >> 1
    heap[place], brancher.places[variable] = variable, place


@cython.cfunc
def remove_top(brancher: Brancher) -> cython.void:
    heap, activities = brancher.heap, brancher.activities
    top = heap[0]
    brancher.heap_size -= 1
    size, last = brancher.heap_size, heap[brancher.heap_size]
    place: Int = 0
    while 2 * place + 1 < size:
        child: Int = 2 * place + 1
        child += child + 1 < size and activities[heap[child + 1]] > activities[heap[child]]
        if activities[heap[child]] <= activities[last]:
            break
        heap[place], brancher.places[heap[child]] = heap[child], place
        place = child
    heap[place], brancher.places[last] = last, place
    brancher.places[top] = -1
    brancher.store.work += 6
