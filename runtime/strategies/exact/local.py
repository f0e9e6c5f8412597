"""Large neighbourhood search: fix most of a solution, and search the rest exactly for a bounded number of conflicts.

Some fragments look for another solution that is as good. When none has improved for a while, a kick takes a worse one.
"""

import cython
from cython.cimports.fzncc.runtime.strategies.exact.brancher import IN_ORDER, MOST_ACTIVE, MOST_ACTIVE_CHOICE, Brancher
from cython.cimports.fzncc.runtime.strategies.exact.context import WIDEST_MARGIN, Context
from cython.cimports.fzncc.runtime.strategies.exact.fragments import Fragments
from cython.cimports.fzncc.runtime.strategies.exact.solver import REFUTED, SOLVED, UNFINISHED
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, Real
from cython.cimports.libc.string import memcpy

from fzncc.runtime.strategies.exact import survey

PLAYFUL = cython.declare(Int, survey.PLAYFUL)
CONFLICTS = cython.declare(Int, 20)  # for a fragment
FRAGMENTS_FOR_A_CONFLICT = cython.declare(Int, 32)  # more are allowed the longer the best solution stands
MOST_CONFLICTS = cython.declare(Int, 2000)
SIDEWAYS = cython.declare(Real, 0.25)  # a share of the fragments
PATIENCE = cython.declare(Int, 60)  # in fragments, before a kick
KICKS = cython.declare(Int, 20)  # tried in a row, each allowing twice the loss


class Local:
    def __init__(self, context: Context, brancher: Brancher) -> None:
        self.context, self.solver, self.walk, self.brancher = context, context.solver, context.walk, brancher
        self.random, self.version = self.walk.random, -1
        self.current, self.scattered = context.memory.zeros(context.count), context.memory.zeros(context.count)
        self.fragments = Fragments(context.store, self.random, context.tables, self.walk.decision_count)
        self.fragments.values = self.current

    def begin(self) -> None:
        if self.version != self.context.version:
            self.version, self.fruitless, self.stale = self.context.version, 0, 0
            return_to_best(self)
        elif self.stale == PATIENCE and self.objective > self.walk.best.objective and self.random.below(2):
            return_to_best(self)
        self.started_at, self.objective_before = self.context.store.work, self.objective
        self.fragments.draw()
        self.sideways, self.advanced = self.stale >= PATIENCE or self.random.uniform() < SIDEWAYS, False
        self.solver.begin(self.brancher, premise(self), False)
        confine_the_rest(self)
        if self.sideways:
            force_a_change(self)
        steer(self)

    def advance(self, deadline: Int) -> None:
        result = self.solver.solve(deadline)
        if result == UNFINISHED or (result == SOLVED and not self.context.submit()):
            return
        if result == SOLVED:
            accept(self)
            if self.stale < PATIENCE:
                return
        end(self, result == REFUTED)
        self.begin()


@cython.cfunc
def return_to_best(search: Local) -> cython.void:
    memcpy(search.current, search.context.solution, search.context.count * cython.sizeof(Int))
    search.objective = search.walk.best.objective


@cython.cfunc
def premise(search: Local) -> Int:
    """Half the time ask for about as much as fragments have lately gained, since least gains make a slow descent."""
    search.margin = not search.sideways
    if search.stale >= PATIENCE:
        loss = max(1, search.step) * (1 << (search.stale - PATIENCE + search.random.below(4)))
        return search.context.better_than(search.objective + cython.cast(Int, min(loss, WIDEST_MARGIN)), 0)
    if search.margin and search.random.below(2):
        search.margin += cython.cast(Int, min(4 * search.step * search.random.uniform() ** 2, WIDEST_MARGIN))
    return search.context.better_than(search.objective, search.margin)


@cython.cfunc
def confine_the_rest(search: Local) -> cython.void:
    pool, root = search.fragments.arm.pool, search.context.store.root
    play = 2 * search.fragments.arm.play * search.random.uniform()
    for i in range(pool.size):
        variable = pool.variables[i]
        if not search.fragments.freed.has(variable):
            span = -root[2 * variable + 1] - root[2 * variable]
            room = 1 + cython.cast(Int, play * span) if pool.plays and span >= PLAYFUL else 0
            search.context.confine(variable, search.current[variable] - room, search.current[variable] + room)
    search.context.store.work += pool.size


@cython.cfunc
def force_a_change(search: Local) -> cython.void:
    variable = search.fragments.freed.items[search.random.below(search.fragments.freed.size)]
    value, root = search.current[variable], search.context.store.root
    low, high = root[2 * variable], -root[2 * variable + 1]
    if value <= low or (value < high and search.random.below(2)):
        search.context.confine(variable, value + 1, high)
    else:
        search.context.confine(variable, low, value - 1)


@cython.cfunc
def scatter(search: Local) -> Ints:
    """The current solution, with random values in the fragment."""
    store = search.context.store
    memcpy(search.scattered, search.current, search.context.count * cython.sizeof(Int))
    for i in range(search.fragments.freed.size):
        variable = search.fragments.freed.items[i]
        search.scattered[variable] = search.random.between(store.root[2 * variable], -store.root[2 * variable + 1])
    store.work += search.context.count // 16
    return search.scattered


@cython.cfunc
def allowance(search: Local) -> Int:
    return min(CONFLICTS + search.fruitless // FRAGMENTS_FOR_A_CONFLICT, MOST_CONFLICTS)


@cython.cfunc
def active(search: Local) -> Int:
    return MOST_ACTIVE_CHOICE if search.random.below(3) else MOST_ACTIVE


@cython.cfunc
def steer(search: Local) -> cython.void:
    rule, style = IN_ORDER if search.random.below(2) else active(search), search.random.below(4)
    if search.sideways:
        search.solver.steer(rule, scatter(search), True, allowance(search))
    elif style == 0:
        search.solver.steer(rule, search.context.preferred, True, allowance(search))
    else:
        search.solver.steer(active(search), search.current, style == 1, allowance(search))


@cython.cfunc
def accept(search: Local) -> cython.void:
    """Move to the solution, and ask the same fragment for as much again."""
    context = search.context
    context.read_solution(search.current)
    search.advanced |= search.version != context.version
    search.objective, search.version = search.walk.objective(), context.version
    search.margin = min(max(1, search.objective_before - search.objective), WIDEST_MARGIN)
    search.solver.tighten(context.better_than(search.objective, search.margin))
    search.solver.steer(active(search), search.current, False, allowance(search))


@cython.cfunc
def end(search: Local, was_exhausted: Flag) -> cython.void:
    gain = search.objective_before - search.objective
    if gain > 0:
        search.step += (min(gain, 4 * search.step + 1) - search.step) / 8
    elif search.stale < PATIENCE:
        search.step *= 0.98 if search.margin > 1 else 1
        search.fragments.resize(was_exhausted)
    search.fruitless = 0 if search.advanced else search.fruitless + 1
    search.stale = 0 if gain or search.stale >= PATIENCE + KICKS else search.stale + 1
    reward = min(2, max(0, gain) / (search.step + 0.1)) * (1 if search.advanced else 0.2)
    search.fragments.reward(reward, search.context.store.work - search.started_at)
