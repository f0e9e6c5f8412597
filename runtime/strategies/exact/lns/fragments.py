"""Chooses the fragment: the variables that large neighbourhood search frees.

A *kind* of fragment is one way to select from one pool. Each kind adapts its size, and a bandit chooses among them.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import is_negation, variable_of
from cython.cimports.fzncc.runtime.strategies.exact.lcg.store import Store
from cython.cimports.fzncc.runtime.strategies.exact.lns.fragments import (
    CONNECTED,
    CONSECUTIVE,
    COSTLY,
    EQUAL_IN_VALUE,
    NEAR_IN_VALUE,
    SELECTION_COUNT,
    FragmentKind,
    Pool,
)
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Flag, IndexSet, Int, Memory, Random, Real, magnitude

from fzncc.runtime.strategies.exact.analysis import constraint_graph, objective_parts
from fzncc.runtime.strategies.exact.lns.pools import PoolChoice, choose_pools
from fzncc.runtime.strategies.exact.problem import ExactProblem

FIRST_SIZE = cython.declare(Real, 12)  # in variables: small enough to be searched to the end
LEAST_SIZE = cython.declare(Real, 2)  # so that two can swap
GROWTH = cython.declare(Real, 1.1)  # of a kind's size and shift, up or down after each fragment that gains nothing
MEMORY = cython.declare(Real, 0.97)
HOPE = cython.declare(Real, 0.3)

# As shares of a variable's span. With a larger shift, the rest of the solution would hardly be kept at all.
LEAST_SHIFT = cython.declare(Real, 0.002)
FIRST_SHIFT = cython.declare(Real, 0.015)
MOST_SHIFT = cython.declare(Real, 0.06)

# Limits on the effort of selecting. What is then missing is filled up at random.
MOST_RUNS = cython.declare(Int, 3)  # of consecutive variables
MOST_VALUES = cython.declare(Int, 12)  # whose variables are freed
LONGEST_WALK = cython.declare(Int, 8)  # in constraints, from one freed variable to the next
WALKS_PER_VARIABLE = cython.declare(Int, 12)
FAILED_WALKS_BEFORE_NEW_SEED = cython.declare(Int, 10)
COSTS_TRIED = cython.declare(Int, 30)  # for one that is above its least value


class Fragments:
    def __init__(
        self, store: Store, random: Random, problem: ExactProblem, decision_count: int, has_orders: bool
    ) -> None:
        memory = self.memory = Memory()
        self.store, self.random, self.freed = store, random, IndexSet(len(problem.low))
        graph = constraint_graph(problem)
        self.constraint_starts = memory.view(graph.constraints.starts)
        self.constraints = memory.view(graph.constraints.items)
        self.scope_starts, self.scopes = memory.view(graph.variables.starts), memory.view(graph.variables.items)
        costs = objective_parts(problem).leaves
        self.costs, self.cost_count = memory.view(costs), len(costs)
        pools = choose_pools(problem, decision_count, has_orders)
        block = memory.allocate(len(pools) * SELECTION_COUNT, cython.sizeof(FragmentKind))
        self.kinds = cython.cast(cython.pointer[FragmentKind], block)
        for pool in pools:
            add_pool(self, pool, len(problem.low))

    def draw(self) -> None:
        """Choose a kind by its gain for its work, and fill `freed`."""
        total: Real = 0
        for i in range(self.kind_count):
            weight = (self.kinds[i].gain + HOPE) / self.kinds[i].work
            total += weight
            if self.random.uniform() * total <= weight:
                self.kind = self.kinds + i
        self.freed.clear()
        selection, size = self.kind.selection, cython.cast(Int, self.kind.size)
        if selection in (CONNECTED, COSTLY):
            free_connected(self, size)
        elif selection == CONSECUTIVE:
            free_runs(self, size)
        elif selection in (NEAR_IN_VALUE, EQUAL_IN_VALUE):
            free_by_value(self, size)
        while self.freed.size < size:
            self.freed.add(any_variable(self))
            self.store.work += 1

    def resize(self, was_exhausted: Flag) -> None:
        """Adapt the last kind, so that about half of its fragments are searched to the end."""
        size = self.kind.size * GROWTH if was_exhausted else self.kind.size / GROWTH
        self.kind.size = min(max(size, LEAST_SIZE), self.kind.pool.size)
        shift = self.kind.shift * GROWTH if was_exhausted else self.kind.shift / GROWTH
        self.kind.shift = min(max(shift, LEAST_SHIFT), MOST_SHIFT)

    def reward(self, gain: Real, work: Int) -> None:
        self.kind.gain = MEMORY * self.kind.gain + gain
        self.kind.work = MEMORY * self.kind.work + work


@cython.cfunc
def add_pool(fragments: Fragments, choice: PoolChoice, variable_count: int) -> Any:
    pool = cython.cast(cython.pointer[Pool], fragments.memory.allocate(1, cython.sizeof(Pool)))
    pool.variables, pool.size = fragments.memory.view(choice.variables), len(choice.variables)
    pool.has = fragments.memory.view(np.bincount(choice.variables, minlength=variable_count))
    pool.may_shift, pool.keeps_orders = choice.may_shift, choice.keeps_orders
    for selection in range(SELECTION_COUNT):
        kind = fragments.kinds + fragments.kind_count
        kind.selection, kind.pool, kind.size, kind.work = selection, pool, min(FIRST_SIZE, pool.size), 1
        kind.shift = FIRST_SHIFT
        fragments.kind_count += 1


@cython.cfunc
@cython.inline
def any_variable(fragments: Fragments) -> Int:
    return fragments.kind.pool.variables[fragments.random.below(fragments.kind.pool.size)]


@cython.cfunc
def free_runs(fragments: Fragments, size: Int) -> cython.void:
    """A few runs in the pool's order, which is that of the model's arrays."""
    pool = fragments.kind.pool
    length = size // (1 + fragments.random.below(MOST_RUNS)) + 1
    while fragments.freed.size < size:
        first = fragments.random.below(pool.size)
        for i in range(first, first + min(length, size - fragments.freed.size)):
            fragments.freed.add(pool.variables[i % pool.size])
        fragments.store.work += length


@cython.cfunc
def free_by_value(fragments: Fragments, size: Int) -> cython.void:
    """Those in a window of values, such as a period of time, or those with a few values, such as bins."""
    centre = fragments.values[any_variable(fragments)]
    if fragments.kind.selection == EQUAL_IN_VALUE:
        share = max(1, size // (2 + fragments.random.below(3)))  # of each value, so that there are at least two
        for _ in range(min(size, MOST_VALUES)):
            free_window(fragments, centre, 0, min(size, fragments.freed.size + share))
            centre = fragments.values[any_variable(fragments)]
        return
    radius: Int = 0
    while fragments.freed.size < size and radius < INT_MAX // 2:
        free_window(fragments, centre, radius, size)
        radius += 1 + radius // 2


@cython.cfunc
def free_window(fragments: Fragments, centre: Int, radius: Int, size: Int) -> cython.void:
    """Free variables whose values are within the radius of the centre, until the fragment has this size."""
    pool = fragments.kind.pool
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
    failed_walks: Int = 0
    for _ in range(WALKS_PER_VARIABLE * size):
        before = fragments.freed.size
        if before >= size:
            return
        if before and failed_walks < FAILED_WALKS_BEFORE_NEW_SEED:
            walk_from(fragments, fragments.freed.items[fragments.random.below(before)])
        elif fragments.kind.selection == COSTLY:
            walk_from(fragments, costly_variable(fragments))
        else:
            walk_from(fragments, any_variable(fragments))
        failed_walks = 0 if fragments.freed.size > before else failed_walks + 1


@cython.cfunc
def costly_variable(fragments: Fragments) -> Int:
    """A part of the objective that is above its least value, if one is soon found."""
    view: Int = 0
    for _ in range(COSTS_TRIED):
        view = fragments.costs[fragments.random.below(fragments.cost_count)] if fragments.cost_count else 0
        value = fragments.values[variable_of(view)]
        if (-value if is_negation(view) else value) > fragments.store.root[view]:
            break
    return variable_of(view)


@cython.cfunc
def walk_from(fragments: Fragments, variable: Int) -> cython.void:
    """Free the first variable of the pool on the selection that is not free yet."""
    starts = fragments.scope_starts
    for _ in range(LONGEST_WALK):
        if fragments.kind.pool.has[variable] and not fragments.freed.has(variable):
            fragments.freed.add(variable)
            return
        first = fragments.constraint_starts[variable]
        count = fragments.constraint_starts[variable + 1] - first
        if not count:
            return
        one = fragments.constraints[first + fragments.random.below(count)]
        other = fragments.constraints[first + fragments.random.below(count)]
        if starts[other + 1] - starts[other] < starts[one + 1] - starts[one]:
            one = other  # a large constraint says little about what is near
        variable = fragments.scopes[starts[one] + fragments.random.below(starts[one + 1] - starts[one])]
        fragments.store.work += 3
