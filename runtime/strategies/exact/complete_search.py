"""Complete search, by branch and bound with restarts. It keeps its learnt clauses, so it can prove that there is no
solution, no better one or no other one.

A *run* is the search between two restarts. The runs branch in different ways, since no one way suits every model.
"""

import cython
from cython.cimports.fzncc.runtime.strategies.exact.context import WIDEST_MARGIN, Context
from cython.cimports.fzncc.runtime.strategies.exact.lcg.brancher import (
    AS_ANNOTATED,
    EARLIEST,
    FEWEST_VALUES,
    IN_ORDER,
    MOST_ACTIVE,
    MOST_ACTIVE_CHOICE,
    Brancher,
)
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import ALWAYS, NEVER, bound_of, negated
from cython.cimports.fzncc.runtime.strategies.exact.lcg.solver import REFUTED, RESTARTED, SOLVED
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, clamp

CONFLICTS_OF_A_RUN = cython.declare(Int, 100)  # the main runs are longer, by the factors of the Luby sequence
EASY_CONFLICTS = cython.declare(Int, 10)  # after a solution that took no more, twice the improvement is asked for

# Now and then a run asks for a much better objective: a random power of two's part of the gap to the bound.
RUNS_PER_PROBE = cython.declare(Int, 4)
MOST_HALVINGS = cython.declare(Int, 6)  # of the gap

RUNS_IN_A_CYCLE = cython.declare(Int, 8)  # of the ways to branch
CYCLES_PER_WALK_START = cython.declare(Int, 4)  # so often a run starts from the values of the local search


class CompleteSearch:
    def __init__(self, context: Context, brancher: Brancher) -> None:
        self.context, self.solver, self.walk, self.brancher = context, context.solver, context.walk, brancher
        shown = self.walk.program.shown
        self.shown, self.shown_count = context.memory.view(shown + 1), len(shown)
        self.other_phases = context.memory.zeros(context.variable_count)
        for variable in range(context.variable_count):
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
            conclude_from_refutation(self)
        elif result == RESTARTED:
            self.restarts += 1
            margin = next_margin(self)
            if margin != self.margin:
                self.margin = margin
                self.begin()
            else:
                steer(self)


@cython.cfunc
def premise(search: CompleteSearch) -> Int:
    best = search.walk.best
    return search.context.better_than(best.objective, search.margin) if best.exists else ALWAYS


@cython.cfunc
def next_margin(search: CompleteSearch) -> Int:
    """Objective probing: a tight bound prunes more, and may be easier to meet than a loose one."""
    is_due: Flag = search.restarts % RUNS_PER_PROBE == RUNS_PER_PROBE - 1
    if search.context.objective < 0 or not search.walk.best.exists or not is_due:
        return 1
    low = max(search.walk.objective_bound, search.context.store.root[search.context.objective])
    halvings = 1 + search.walk.random.below(MOST_HALVINGS)
    return clamp((search.walk.best.objective - low) >> halvings, 1, WIDEST_MARGIN)


@cython.cfunc
def go_on_from_solution(search: CompleteSearch) -> cython.void:
    if search.context.objective < 0:
        search.solver.exclude(search.shown, search.shown_count)
        return
    easy: Flag = search.solver.learner.conflicts - search.conflicts_at_solution <= EASY_CONFLICTS
    search.margin = min(2 * search.margin, WIDEST_MARGIN) if easy else 1
    search.conflicts_at_solution = search.solver.learner.conflicts
    search.solver.tighten(premise(search))
    steer(search)


@cython.cfunc
def conclude_from_refutation(search: CompleteSearch) -> cython.void:
    """No solution meets the premise. If it asked for more than the least improvement, that only raises the bound."""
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
def steer(search: CompleteSearch) -> cython.void:
    """Before a solution, every other run goes by activity. After one, nearly all do, and are steered towards it."""
    solver, context, turn = search.solver, search.context, search.restarts % RUNS_IN_A_CYCLE
    active = MOST_ACTIVE_CHOICE if search.restarts % 3 else MOST_ACTIVE
    run = CONFLICTS_OF_A_RUN * luby(search.restarts // 2)
    if context.objective >= 0 and search.walk.best.exists:
        if turn == RUNS_IN_A_CYCLE - 1:
            solver.steer(AS_ANNOTATED, context.preferred, False, CONFLICTS_OF_A_RUN)
        else:
            solver.steer(active, context.solution, turn % 2 == 1, run)
    elif turn % 2:
        solver.steer(active, cython.NULL, True, run)
    elif turn == 4:
        from_walk: Flag = search.restarts // RUNS_IN_A_CYCLE % CYCLES_PER_WALK_START == 1
        solver.steer(IN_ORDER, other_values(search, from_walk), from_walk, CONFLICTS_OF_A_RUN)
    elif turn == 0:
        solver.steer(AS_ANNOTATED, context.preferred, False, run)
    else:
        solver.steer(EARLIEST if turn == 2 else FEWEST_VALUES, context.preferred, False, CONFLICTS_OF_A_RUN)


@cython.cfunc
def other_values(search: CompleteSearch, from_walk: Flag) -> Ints:
    """The values of the local search, or else the opposite ends of the domains to those that are preferred."""
    context = search.context
    for variable in range(context.variable_count):
        search.other_phases[variable] = context.preferred[variable] if from_walk else -context.preferred[variable]
    for decision in range(search.walk.decision_count if from_walk else 0):
        search.other_phases[context.decisions[decision]] = search.walk.values[decision]
    return search.other_phases
