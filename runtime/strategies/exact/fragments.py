"""Chooses the decisions that a neighbourhood search frees. Each way of choosing has its own size and record."""

from typing import Any

import cython
import numpy as np
from cython.cimports.fzncc.runtime.strategies.exact.fragments import (
    CONNECTED,
    CONSECUTIVE,
    COSTLY,
    EQUAL_IN_VALUE,
    NEAR_IN_VALUE,
    WAYS,
    Arm,
)
from cython.cimports.fzncc.runtime.strategies.exact.store import Store
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Flag, IndexSet, Int, Memory, Random, Real, magnitude

from fzncc.runtime.strategies.exact.survey import incidence, objective_parts, pools
from fzncc.runtime.strategies.exact.tables import ExactProblem

FIRST_SIZE = cython.declare(Real, 12)
GROWTH = cython.declare(Real, 1.1)
MEMORY = cython.declare(Real, 0.97)  # of an arm's record, at each use
HOPE = cython.declare(Real, 0.3)  # the gain that every arm is credited with
LEAST_PLAY = cython.declare(Real, 0.002)
MOST_PLAY = cython.declare(Real, 0.06)
LONGEST_WALK = cython.declare(Int, 8)  # in the constraint graph, from one decision to the next


class Fragments:
    def __init__(self, store: Store, random: Random, tables: ExactProblem, decisions: int) -> None:
        memory = self.memory = Memory()
        self.store, self.random, self.freed = store, random, IndexSet(len(tables.low))
        by_variable, by_constraint = incidence(tables)
        self.constraint_starts, self.constraints = memory.view(by_variable.starts), memory.view(by_variable.items)
        self.scope_starts, self.scopes = memory.view(by_constraint.starts), memory.view(by_constraint.items)
        costs = objective_parts(tables)[1]
        self.costs, self.cost_count = memory.view(costs), len(costs)
        self.arms = cython.cast(cython.pointer[Arm], memory.allocate(4 * WAYS, cython.sizeof(Arm)))
        for variables, plays in pools(tables, decisions):
            add_pool(self, variables, plays, len(tables.low))

    def draw(self) -> None:
        """Choose an arm by its gain for its work, and fill `freed`."""
        total: Real = 0
        for i in range(self.arm_count):
            weight = (self.arms[i].gain + HOPE) / self.arms[i].work
            total += weight
            if self.random.uniform() * total <= weight:
                self.arm = self.arms + i
        self.freed.clear()
        way, size = self.arm.way, cython.cast(Int, self.arm.size)
        if way in (CONNECTED, COSTLY):
            free_connected(self, size)
        elif way == CONSECUTIVE:
            free_runs(self, size)
        elif way in (NEAR_IN_VALUE, EQUAL_IN_VALUE):
            free_by_value(self, size)
        while self.freed.size < size:
            self.freed.add(any_variable(self))
            self.store.work += 1

    def resize(self, was_exhausted: Flag) -> None:
        """So that about half of the fragments are searched to the end."""
        size = self.arm.size * GROWTH if was_exhausted else self.arm.size / GROWTH
        self.arm.size = min(max(size, 2), self.arm.pool.size)
        play = self.arm.play * GROWTH if was_exhausted else self.arm.play / GROWTH
        self.arm.play = min(max(play, LEAST_PLAY), MOST_PLAY)

    def reward(self, gain: Real, work: Int) -> None:
        self.arm.gain = MEMORY * self.arm.gain + gain
        self.arm.work = MEMORY * self.arm.work + work


@cython.cfunc
def add_pool(fragments: Fragments, variables: Any, plays: Flag, limit: int) -> Any:
    pool = fragments.pools + fragments.arm_count // WAYS
    pool.variables, pool.size, pool.plays = fragments.memory.view(variables), len(variables), plays
    pool.has = fragments.memory.view(np.bincount(variables, minlength=limit))
    for way in range(WAYS):
        arm = fragments.arms + fragments.arm_count
        arm.way, arm.pool, arm.size, arm.work = way, pool, min(FIRST_SIZE, pool.size), 1
        arm.play = MOST_PLAY / 4
        fragments.arm_count += 1


@cython.cfunc
@cython.inline
def any_variable(fragments: Fragments) -> Int:
    return fragments.arm.pool.variables[fragments.random.below(fragments.arm.pool.size)]


@cython.cfunc
def free_runs(fragments: Fragments, size: Int) -> cython.void:
    """One to three runs in the pool's order, which is that of the model's arrays."""
    pool = fragments.arm.pool
    length = size // (1 + fragments.random.below(3)) + 1
    while fragments.freed.size < size:
        first = fragments.random.below(pool.size)
        for i in range(first, first + min(length, size - fragments.freed.size)):
            fragments.freed.add(pool.variables[i % pool.size])
        fragments.store.work += length


@cython.cfunc
def free_by_value(fragments: Fragments, size: Int) -> cython.void:
    """Those in a window of values, such as a period of time, or those with a few values, such as bins."""
    centre = fragments.values[any_variable(fragments)]
    if fragments.arm.way == EQUAL_IN_VALUE:
        share = max(1, size // (2 + fragments.random.below(3)))
        for _ in range(min(size, 12)):
            free_window(fragments, centre, 0, min(size, fragments.freed.size + share))
            centre = fragments.values[any_variable(fragments)]
        return
    radius: Int = 0
    while fragments.freed.size < size and radius < INT_MAX // 2:
        free_window(fragments, centre, radius, size)
        radius += 1 + radius // 2


@cython.cfunc
def free_window(fragments: Fragments, centre: Int, radius: Int, size: Int) -> cython.void:
    pool = fragments.arm.pool
    position = fragments.random.below(pool.size)
    for _ in range(pool.size if fragments.freed.size < size else 0):
        position = position + 1 if position + 1 < pool.size else 0
        if magnitude(fragments.values[pool.variables[position]] - centre) <= radius:
            fragments.freed.add(pool.variables[position])
            if fragments.freed.size == size:
                break
    fragments.store.work += pool.size // 6


@cython.cfunc
def free_connected(fragments: Fragments, size: Int) -> cython.void:
    """Grow from a seed by short random walks in the constraint graph. One that is stuck takes another seed."""
    fruitless: Int = 0
    for _ in range(12 * size):
        before = fragments.freed.size
        if before >= size:
            return
        if before and fruitless < 10:
            walk_from(fragments, fragments.freed.items[fragments.random.below(before)])
        else:
            walk_from(fragments, costly_variable(fragments) if fragments.arm.way == COSTLY else any_variable(fragments))
        fruitless = 0 if fragments.freed.size > before else fruitless + 1


@cython.cfunc
def costly_variable(fragments: Fragments) -> Int:
    """A part of the objective that is above its least value, if one is soon found."""
    view: Int = 0
    for _ in range(30):
        view = fragments.costs[fragments.random.below(fragments.cost_count)] if fragments.cost_count else 0
        if fragments.values[view >> 1] * (-1 if view & 1 else 1) > fragments.store.root[view]:
            break
    return view >> 1


@cython.cfunc
def walk_from(fragments: Fragments, variable: Int) -> cython.void:
    """Free the first variable of the pool on the way that is not free yet."""
    starts = fragments.scope_starts
    for _ in range(LONGEST_WALK):
        if fragments.arm.pool.has[variable] and not fragments.freed.has(variable):
            fragments.freed.add(variable)
            return
        first, count = fragments.constraint_starts[variable], fragments.constraint_starts[variable + 1]
        count -= first
        if not count:
            return
        one = fragments.constraints[first + fragments.random.below(count)]
        other = fragments.constraints[first + fragments.random.below(count)]
        if starts[other + 1] - starts[other] < starts[one + 1] - starts[one]:
            one = other  # a large constraint says little about what is near
        variable = fragments.scopes[starts[one] + fragments.random.below(starts[one + 1] - starts[one])]
        fragments.store.work += 3
