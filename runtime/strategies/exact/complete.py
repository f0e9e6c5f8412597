"""The search of the whole space. It keeps what it learns, so it can prove that there is no solution, or no more."""

import cython
from cython.cimports.fzncc.runtime.strategies.exact.brancher import (
    EARLIEST,
    FEWEST_VALUES,
    IN_ORDER,
    MOST_ACTIVE,
    MOST_ACTIVE_CHOICE,
    Brancher,
)
from cython.cimports.fzncc.runtime.strategies.exact.context import WIDEST_MARGIN, Context
from cython.cimports.fzncc.runtime.strategies.exact.literals import ALWAYS, NEVER, bound_of, negated
from cython.cimports.fzncc.runtime.strategies.exact.solver import REFUTED, RESTARTED, SOLVED
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, clamp

RUN = cython.declare(Int, 100)  # the conflicts between restarts are this times the Luby sequence
EASY = cython.declare(Int, 10)  # after a solution within so many conflicts, twice the improvement is asked for


class Complete:
    def __init__(self, context: Context, brancher: Brancher) -> None:
        self.context, self.solver, self.walk, self.brancher = context, context.solver, context.walk, brancher
        shown = self.walk.program.shown
        self.shown, self.shown_count = context.memory.view(shown + 1), len(shown)
        self.borrowed = context.memory.zeros(context.count)
        for variable in range(context.count):
            brancher.saved[variable] = context.preferred[variable]
        self.margin = 1

    def begin(self) -> None:
        self.solver.begin(self.brancher, premise(self), True)
        steer(self)

    def advance(self, deadline: Int) -> None:
        result = self.solver.solve(deadline)
        if result == SOLVED and self.context.submit():
            go_on_from_solution(self)
        elif result == REFUTED:
            conclude(self)
        elif result == RESTARTED:
            self.restarts += 1
            margin = next_margin(self)
            if margin != self.margin:
                self.margin = margin
                self.begin()
            else:
                steer(self)


@cython.cfunc
def premise(search: Complete) -> Int:
    best = search.walk.best
    return search.context.better_than(best.objective, search.margin) if best.exists else ALWAYS


@cython.cfunc
def next_margin(search: Complete) -> Int:
    """Now and then ask for much more. A tight bound prunes more, and may be easier to meet than a loose one."""
    if search.context.objective < 0 or not search.walk.best.exists or search.restarts % 4 != 3:
        return 1
    low = max(search.walk.objective_bound, search.context.store.root[search.context.objective])
    return clamp((search.walk.best.objective - low) >> (1 + search.walk.random.below(6)), 1, WIDEST_MARGIN)


@cython.cfunc
def go_on_from_solution(search: Complete) -> cython.void:
    if search.context.objective < 0:
        search.solver.exclude(search.shown, search.shown_count)
        return
    easy: Flag = search.solver.learner.conflicts - search.conflicts_at_solution <= EASY
    search.margin = min(2 * search.margin, WIDEST_MARGIN) if easy else 1
    search.conflicts_at_solution = search.solver.learner.conflicts
    search.solver.tighten(premise(search))
    steer(search)


@cython.cfunc
def conclude(search: Complete) -> cython.void:
    """No solution meets the premise."""
    if search.margin > 1 and search.solver.premise not in (ALWAYS, NEVER) and not search.solver.inconsistent:
        if search.context.can_prove:
            search.walk.prove_bound(min(bound_of(negated(search.solver.premise)), search.walk.best.objective))
        search.margin = 1
        search.begin()
        return
    search.finished = True
    if search.context.can_prove:
        search.walk.prove_exhausted()


@cython.cfunc
def luby(index: Int) -> Int:
    """1, 1, 2, 1, 1, 2, 4 and so on."""
    size: Int = 1
    while size <= index:
        size = 2 * size + 1
    while size - 1 != index:
        size >>= 1
        index %= size
    return (size + 1) >> 1


@cython.cfunc
def steer(search: Complete) -> cython.void:
    """Every other run goes by activity. The rest take turns, since no one way suits every model."""
    solver, context, turn = search.solver, search.context, search.restarts % 8
    active = MOST_ACTIVE_CHOICE if search.restarts % 3 else MOST_ACTIVE
    run = RUN * luby(search.restarts // 2)
    if context.objective >= 0 and search.walk.best.exists:
        if turn == 7:
            solver.steer(IN_ORDER, context.preferred, False, RUN)
        else:
            solver.steer(active, context.solution, turn % 2 == 1, run)
    elif turn % 2:
        solver.steer(active, cython.NULL, True, run)
    elif turn == 4:
        from_walk: Flag = search.restarts % 32 == 12
        solver.steer(IN_ORDER, other_values(search, from_walk), from_walk, RUN)
    elif turn == 0:
        solver.steer(IN_ORDER, context.preferred, False, run)
    else:
        solver.steer(EARLIEST if turn == 2 else FEWEST_VALUES, context.preferred, False, RUN)


@cython.cfunc
def other_values(search: Complete, from_walk: Flag) -> Ints:
    """Those of the walk, or else the opposite ends to those that are preferred."""
    context = search.context
    for variable in range(context.count):
        search.borrowed[variable] = context.preferred[variable] if from_walk else -context.preferred[variable]
    for decision in range(search.walk.decision_count if from_walk else 0):
        search.borrowed[context.decisions[decision]] = search.walk.values[decision]
    return search.borrowed
