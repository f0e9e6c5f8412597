"""Large neighbourhood search: fix most of a solution, and search the rest exactly for a bounded number of conflicts."""

import cython
from cython.cimports.fzncc.runtime.exact.brancher import IN_ORDER, MOST_ACTIVE
from cython.cimports.fzncc.runtime.exact.solver import REFUTED, SOLVED, UNFINISHED
from cython.cimports.libc.string import memcpy

CONFLICTS = cython.declare(Int, 40)  # for a fragment; more the longer nothing improves
MOST_CONFLICTS = cython.declare(Int, 2000)
SIDEWAYS = cython.declare(cython.double, 0.25)  # the share of fragments that look for another solution as good
WIDEST_MARGIN = cython.declare(Int, 1 << 36)


class Local:
    def __init__(self, context: Context, brancher: Brancher) -> None:
        self.context, self.solver, self.walk, self.brancher = context, context.solver, context.walk, brancher
        self.random, self.version = self.walk.random, -1
        self.current, self.scattered = context.memory.zeros(context.count), context.memory.zeros(context.count)
        self.fragments = Fragments(context.store, self.random, context.tables, self.walk.decision_count)
        self.fragments.values = self.current

    def begin(self) -> None:
        context = self.context
        self.started_at = context.store.work
        if self.version != context.version:
            memcpy(self.current, context.solution, context.count * cython.sizeof(Int))
            self.version, self.objective, self.fruitless = context.version, self.walk.best.objective, 0
        self.fragments.draw()
        self.sideways, self.improved, self.margin = self.random.uniform() < SIDEWAYS, False, 1
        self.solver.begin(self.brancher, context.better_than(self.objective, not self.sideways), False)
        pool = self.fragments.arm.pool
        for i in range(pool.size):
            if not self.fragments.freed.has(pool.variables[i]):
                context.fix(pool.variables[i], self.current[pool.variables[i]])
        context.store.work += pool.size
        steer(self)

    def advance(self, deadline: Int) -> None:
        result = self.solver.solve(deadline)
        if result == UNFINISHED or (result == SOLVED and not self.context.submit()):
            return
        if result == SOLVED:
            accept(self)
            return
        if not self.improved:
            self.fragments.resize(result == REFUTED)
        self.fruitless += 1
        self.fragments.reward(self.improved, self.context.store.work - self.started_at)
        self.begin()


@cython.cfunc
def allowance(search: Local) -> Int:
    return min(CONFLICTS + search.fruitless // 8, MOST_CONFLICTS)


@cython.cfunc
def steer(search: Local) -> cython.void:
    context, style = search.context, search.random.below(4)
    if search.sideways:
        memcpy(search.scattered, search.current, context.count * cython.sizeof(Int))
        for i in range(search.fragments.freed.size):
            variable = search.fragments.freed.items[i]
            low, high = context.store.root[2 * variable], -context.store.root[2 * variable + 1]
            search.scattered[variable] = search.random.between(low, high)
        context.store.work += context.count // 16
        search.solver.steer(IN_ORDER if style < 2 else MOST_ACTIVE, search.scattered, True, allowance(search))
    elif style == 0:
        search.solver.steer(MOST_ACTIVE, context.preferred, True, allowance(search))
    else:
        search.solver.steer(MOST_ACTIVE, search.current, style == 1, allowance(search))


@cython.cfunc
def accept(search: Local) -> cython.void:
    """Move to the solution, and look for a better one in the same fragment."""
    context = search.context
    for variable in range(context.count):
        search.current[variable] = context.store.low[2 * variable]
    context.store.work += context.count // 8
    if search.walk.objective() < search.objective:
        search.margin = min(2 * search.margin, WIDEST_MARGIN) if search.improved else 1
        search.improved = True
        if search.walk.objective() == search.walk.best.objective:
            search.fruitless = 0
    search.objective, search.version = search.walk.objective(), context.version
    search.solver.tighten(context.better_than(search.objective, search.margin))
    search.solver.steer(MOST_ACTIVE, search.current, False, allowance(search))
