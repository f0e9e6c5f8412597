"""Large neighbourhood search: free a *fragment* of a solution, keep the rest, and search for a few conflicts.

The rest is kept by assumptions, so all fragments share one network. Most fragments look for a better solution, and some
for another that is as good. When the objective has not changed for a while, a kick accepts a worse one.
"""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.strategies.exact.context import WIDEST_MARGIN, Context
from cython.cimports.fzncc.runtime.strategies.exact.lcg.brancher import (
    AS_ANNOTATED,
    IN_ORDER,
    MOST_ACTIVE,
    MOST_ACTIVE_CHOICE,
    Brancher,
)
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import (
    bound_of,
    is_negation,
    variable_of,
    view_for,
    view_of,
)
from cython.cimports.fzncc.runtime.strategies.exact.lcg.solver import REFUTED, SOLVED, UNFINISHED
from cython.cimports.fzncc.runtime.strategies.exact.lns.fragments import Fragments
from cython.cimports.fzncc.runtime.strategies.exact.lns.neighbourhood_search import AS_GOOD, BETTER, WORSE, Order
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, Real
from cython.cimports.libc.string import memcpy

from fzncc.runtime.strategies.exact.lns import pools

LEAST_SHIFTING_SPAN = cython.declare(Int, pools.LEAST_SHIFTING_SPAN)

# The conflicts allowed for a fragment. Many small fragments descend fastest. The longer the best solution stands, the
# more conflicts are allowed, and the fragments grow to match.
FIRST_CONFLICTS = cython.declare(Int, 20)
FRAGMENTS_FOR_ONE_MORE_CONFLICT = cython.declare(Int, 32)
MOST_CONFLICTS = cython.declare(Int, 2000)

# Leaving a local optimum.
PLATEAU_SHARE = cython.declare(Real, 0.25)  # of the fragments look for a solution that is as good
FRAGMENTS_BEFORE_KICK = cython.declare(Int, 60)  # with no change in the objective: a few of each kind
MOST_FAILED_KICKS = cython.declare(Int, 20)  # in a row; each allows twice the loss of the last
KICK_DOUBLINGS = cython.declare(Int, 4)  # the loss is also doubled a random number of times below this

# The usual gain, in units of the objective, sets how much a fragment is asked for.
MOST_GAIN_FACTOR = cython.declare(Real, 4)  # no more than so many usual gains are asked for, or averaged in
GAINS_AVERAGED = cython.declare(Real, 8)  # about so many recent ones
SHRINKING_AFTER_FAILURE = cython.declare(Real, 0.98)  # of the usual gain, when more than the least was asked in vain

# The reward of a fragment is its gain over the usual one.
MOST_REWARD = cython.declare(Real, 2)  # so that one lucky fragment does not decide
RECOVERY_REWARD = cython.declare(Real, 0.2)  # a factor for a gain that only makes up for a kick
LEAST_USUAL_GAIN = cython.declare(Real, 0.1)  # only keeps the division from zero


class NeighbourhoodSearch:
    def __init__(self, context: Context, brancher: Brancher, orders: Any) -> None:
        self.context, self.solver, self.walk, self.brancher = context, context.solver, context.walk, brancher
        self.random, self.version = self.walk.random, -1
        self.current = context.memory.zeros(context.variable_count)
        self.scattered = context.memory.zeros(context.variable_count)
        self.fragments = Fragments(
            context.store, self.random, context.problem, self.walk.decision_count, len(orders) > 0
        )
        self.orders = cython.cast(cython.pointer[Order], context.memory.view(orders.ravel()))
        self.order_count = len(orders)
        self.fragments.values = self.current

    def begin(self) -> None:
        """Draw the next fragment, and set the solver up for it."""
        if self.version != self.context.version:
            self.version = self.context.version
            self.since_best = self.since_change = self.failed_kicks = 0
            return_to_best(self)
        elif is_kick_due(self) and not self.failed_kicks:
            is_worse: cython.bint = self.objective > self.walk.best.objective
            if is_worse and self.random.below(2):  # so that kicks do not drift ever further away
                return_to_best(self)
        self.work_before, self.objective_before, self.found_best = self.context.store.work, self.objective, False
        self.fragments.draw()
        if is_kick_due(self):
            self.aim = WORSE
        else:
            self.aim = AS_GOOD if self.random.uniform() < PLATEAU_SHARE else BETTER
        self.solver.begin(self.brancher, premise(self), False)
        keep_the_rest(self)
        if self.aim != BETTER:
            force_a_change(self)
        steer(self)

    def advance(self, deadline: Int) -> None:
        """Search on until `store.work` reaches the deadline, or something happens."""
        result = self.solver.solve(deadline)
        if result == UNFINISHED or (result == SOLVED and not self.context.submit()):
            return
        if result == SOLVED:
            accept(self)
            if self.aim != WORSE:
                return
        finish_fragment(self, result == REFUTED)
        self.begin()


@cython.cfunc
def is_kick_due(search: NeighbourhoodSearch) -> Flag:
    return search.since_change >= FRAGMENTS_BEFORE_KICK


@cython.cfunc
def return_to_best(search: NeighbourhoodSearch) -> cython.void:
    memcpy(search.current, search.context.solution, search.context.variable_count * cython.sizeof(Int))
    search.objective = search.walk.best.objective


@cython.cfunc
def premise(search: NeighbourhoodSearch) -> Int:
    """The bound on the objective. Half the time it asks for about the usual gain, since least gains descend slowly."""
    search.margin = search.aim == BETTER
    if search.aim == WORSE:
        doublings = search.failed_kicks + search.random.below(KICK_DOUBLINGS)
        loss = max(1, search.usual_gain) * (1 << doublings)
        return search.context.better_than(search.objective + cython.cast(Int, min(loss, WIDEST_MARGIN)), 0)
    if search.aim == BETTER and search.random.below(2):
        wanted = MOST_GAIN_FACTOR * search.usual_gain * search.random.uniform() ** 2
        search.margin += cython.cast(Int, min(wanted, WIDEST_MARGIN))
    return search.context.better_than(search.objective, search.margin)


@cython.cfunc
def keep_the_rest(search: NeighbourhoodSearch) -> cython.void:
    """Assume that the pool's variables outside the fragment have their values, or nearly so if they may shift."""
    pool = search.fragments.kind.pool
    shift = 2 * search.fragments.kind.shift * search.random.uniform()
    for i in range(pool.size):
        variable = pool.variables[i]
        if not search.fragments.freed.has(variable):
            span = search.context.store.root_span(view_for(variable))
            if pool.keeps_orders and span >= LEAST_SHIFTING_SPAN:
                continue
            room = 1 + cython.cast(Int, shift * span) if pool.may_shift and span >= LEAST_SHIFTING_SPAN else 0
            search.context.confine(variable, search.current[variable] - room, search.current[variable] + room)
    search.context.store.work += pool.size
    if pool.keeps_orders:
        keep_orders(search)


@cython.cfunc
def keep_orders(search: NeighbourhoodSearch) -> cython.void:
    """Assume that tasks and boxes outside the fragment stay before or after each other."""
    freed = search.fragments.freed
    for i in range(search.order_count):
        order = search.orders + i
        if (
            freed.has(order.first_x)
            or freed.has(order.first_y)
            or freed.has(order.second_x)
            or freed.has(order.second_y)
        ):
            continue
        view = view_of(order.literal)
        value = search.current[variable_of(view)]
        if (-value if is_negation(view) else value) >= bound_of(order.literal):
            search.solver.assumptions.push(order.literal)
    search.context.store.work += search.order_count // 2


@cython.cfunc
def force_a_change(search: NeighbourhoodSearch) -> cython.void:
    """Assume that one freed variable is above its value, or that it is below."""
    variable = search.fragments.freed.items[search.random.below(search.fragments.freed.size)]
    value, view = search.current[variable], view_for(variable)
    low, high = search.context.store.root[view], search.context.store.root_high(view)
    if value <= low or (value < high and search.random.below(2)):
        search.context.confine(variable, value + 1, high)
    else:
        search.context.confine(variable, low, value - 1)


@cython.cfunc
def scatter(search: NeighbourhoodSearch) -> Ints:
    """The current solution, with random values in the fragment."""
    store = search.context.store
    memcpy(search.scattered, search.current, search.context.variable_count * cython.sizeof(Int))
    for i in range(search.fragments.freed.size):
        variable = search.fragments.freed.items[i]
        view = view_for(variable)
        search.scattered[variable] = search.random.between(store.root[view], store.root_high(view))
    store.work += search.context.variable_count // 16
    return search.scattered


@cython.cfunc
def allowed_conflicts(search: NeighbourhoodSearch) -> Int:
    return min(FIRST_CONFLICTS + search.since_best // FRAGMENTS_FOR_ONE_MORE_CONFLICT, MOST_CONFLICTS)


@cython.cfunc
def rule_by_activity(search: NeighbourhoodSearch) -> Int:
    return MOST_ACTIVE_CHOICE if search.random.below(3) else MOST_ACTIVE


@cython.cfunc
def steer(search: NeighbourhoodSearch) -> cython.void:
    """Draw a way to branch. Three in four fragments that aim to improve start from the current values."""
    rule = IN_ORDER if search.random.below(2) else rule_by_activity(search)
    style = search.random.below(4)
    if search.aim != BETTER:
        search.solver.steer(rule, scatter(search), True, allowed_conflicts(search))
    elif style == 0:
        rule = AS_ANNOTATED if rule == IN_ORDER and search.random.below(2) else rule
        search.solver.steer(rule, search.context.preferred, True, allowed_conflicts(search))
    else:
        saves_phases: Flag = style == 1
        search.solver.steer(rule_by_activity(search), search.current, saves_phases, allowed_conflicts(search))


@cython.cfunc
def accept(search: NeighbourhoodSearch) -> cython.void:
    """Move to the solver's solution, and ask the same fragment for as much again."""
    context = search.context
    context.read_solution(search.current)
    search.found_best |= search.version != context.version
    search.objective, search.version = search.walk.objective(), context.version
    search.margin = min(max(1, search.objective_before - search.objective), WIDEST_MARGIN)
    search.solver.tighten(context.better_than(search.objective, search.margin))
    search.solver.steer(rule_by_activity(search), search.current, False, allowed_conflicts(search))


@cython.cfunc
def finish_fragment(search: NeighbourhoodSearch, was_exhausted: Flag) -> cython.void:
    """Learn from how the fragment went."""
    gain = search.objective_before - search.objective
    if gain > 0:
        search.usual_gain += (min(gain, MOST_GAIN_FACTOR * search.usual_gain + 1) - search.usual_gain) / GAINS_AVERAGED
    elif search.aim != WORSE:
        if search.margin > 1:
            search.usual_gain *= SHRINKING_AFTER_FAILURE
        search.fragments.resize(was_exhausted)

    search.since_best = 0 if search.found_best else search.since_best + 1
    if gain or search.failed_kicks >= MOST_FAILED_KICKS:
        search.since_change = search.failed_kicks = 0
    else:
        search.since_change += 1
        search.failed_kicks += search.aim == WORSE

    reward = min(MOST_REWARD, max(0, gain) / (search.usual_gain + LEAST_USUAL_GAIN))
    if not search.found_best:
        reward *= RECOVERY_REWARD
    search.fragments.reward(reward, search.context.store.work - search.work_before)
