"""Exact search as a strategy: it finds a first solution, improves parts of the best one, and proves what it can."""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.portfolio.strategy import Strategy
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.exact.complete_search import CompleteSearch
from cython.cimports.fzncc.runtime.strategies.exact.context import Context
from cython.cimports.fzncc.runtime.strategies.exact.lcg.brancher import IN_ORDER, Brancher
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import ALWAYS
from cython.cimports.fzncc.runtime.strategies.exact.lcg.solver import SOLVED, UNFINISHED
from cython.cimports.fzncc.runtime.strategies.exact.lns.neighbourhood_search import NeighbourhoodSearch
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Real

from fzncc.runtime.strategies.exact.analysis import branching_order
from fzncc.runtime.strategies.exact.building.builder import TooLargeError
from fzncc.runtime.strategies.exact.building.translation import literals_for_first_fail, new_encoder, translate
from fzncc.runtime.strategies.exact.enumeration import Enumeration, is_tiny
from fzncc.runtime.strategies.exact.lns.pools import orders_of

# What the solver is busy with. The first two are also the arms of a bandit.
COMPLETE = cython.declare(Int, 0)
NEIGHBOURHOODS = cython.declare(Int, 1)
ADOPTING = cython.declare(Int, 2)  # another strategy's solution
IDLE = cython.declare(Int, 3)

WORK_OF_AN_ITERATION = cython.declare(Int, 20_000)  # about 0.2 ms, so that a turn ends on time
WORK_OF_A_BUILDING_STEP = cython.declare(Int, 500)  # besides what the builder charges for memory
WORK_OF_SETTING_UP_A_VARIABLE = cython.declare(Int, 30)

# The two searches take turns, called rounds. Each change starts again from the root, at a cost for each variable.
WORK_OF_A_ROUND = cython.declare(Int, 2_000_000)
ROUND_WORK_PER_VARIABLE = cython.declare(Int, 200)
FADING = cython.declare(Real, 0.85)
HOPE = cython.declare(Real, 0.1)

MOST_EVENTS = cython.declare(Int, 2_000_000)  # on the trail: bounds that creep through a wide domain would fill memory
CONFLICTS_TO_ADOPT = cython.declare(Int, 100)  # the decisions fix nearly all, so more would mean that it cannot be done

# Its share of the portfolio's work.
VARIABLES_AT_FULL_SHARE = 20_000  # a fragment costs in proportion to the network, so a larger one gets less
LEAST_SHARE = 0.2


@cython.final
@cython.cclass
class Repair(Strategy):
    # While the network is being built.
    encoder: Any
    translation: Any

    context: Context
    complete: CompleteSearch
    neighbourhoods: NeighbourhoodSearch
    task: Int
    round_end: Int  # in the store's work
    complete_work: Int
    objective_before: Int  # when the round began
    success: Real[4]  # by task

    def __init__(self, walk: Walk) -> None:
        super().__init__(walk, "repair")
        self.task = IDLE

    def present_share(self) -> float:
        if self.context is None or not self.walk.best.exists:
            return 1
        return min(1, max(LEAST_SHARE, float(VARIABLES_AT_FULL_SHARE) / self.context.variable_count))

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def take_turn(self) -> cython.int:
        while not self.retired and self.walk.next_iteration():
            if self.context is None:
                self.build_on()
            else:
                self.iterate()
        self.share = self.present_share()
        return 0

    def charge(self, work: int) -> None:
        self.engine.work += work
        if not self.walk.running():
            raise TooLargeError  # for the time that is left

    def build_on(self) -> None:
        """One step of building the network."""
        problem = self.walk.program.exact
        if self.encoder is None:
            self.encoder = new_encoder(problem, self.charge)
            self.translation = translate(problem, self.encoder)
        try:
            next(self.translation)
            self.engine.work += WORK_OF_A_BUILDING_STEP
        except TooLargeError:
            self.retired, self.encoder, self.translation = True, None, None
        except StopIteration:
            literals = literals_for_first_fail(problem, self.encoder)
            context: Context = Context(self.walk, problem, self.encoder)
            order = branching_order(problem, self.walk.decision_count, context.variable_count)
            self.complete = CompleteSearch(context, Brancher(context.store, order, literals))
            if context.objective >= 0:
                brancher = Brancher(context.store, order, literals)
                self.neighbourhoods = NeighbourhoodSearch(context, brancher, orders_of(problem, self.encoder))
            self.engine.work += WORK_OF_SETTING_UP_A_VARIABLE * context.variable_count
            self.context, self.encoder, self.translation = context, None, None

    @cython.cfunc
    def iterate(self) -> cython.void:
        store = self.context.store
        before, deadline = store.work, store.work + WORK_OF_AN_ITERATION
        if self.task == ADOPTING:
            self.adopt(deadline)
        elif self.context.objective >= 0 and self.context.version != self.walk.best.version:
            self.begin_adopting()
        elif self.task == IDLE or (store.work >= self.round_end and self.has_neighbourhoods()):
            self.begin_round()
        elif self.task == COMPLETE:
            self.complete.advance(deadline)
            self.complete_work += store.work - before
        else:
            self.neighbourhoods.advance(deadline)
        self.engine.work += store.work - before
        self.retired = self.complete.finished
        if store.event_count > MOST_EVENTS:
            self.give_up_branch()

    @cython.cfunc
    def give_up_branch(self) -> cython.void:
        self.context.solver.retract()
        self.complete.restarts += 1
        self.task = IDLE
        self.retired |= self.context.store.event_count > MOST_EVENTS

    @cython.cfunc
    def has_neighbourhoods(self) -> Flag:
        return self.context.objective >= 0 and self.walk.best.exists and self.neighbourhoods.fragments.kind_count > 0

    @cython.cfunc
    def begin_round(self) -> cython.void:
        """Choose a search by how often each has lately improved the solution.

        The first round is always the complete search's, since that finishes a small problem.
        """
        if self.task != IDLE:
            improved: Flag = self.walk.best.objective < self.objective_before
            self.success[self.task] = FADING * self.success[self.task] + (1 - FADING) * improved
        whole, part = self.success[COMPLETE] + HOPE, self.success[NEIGHBOURHOODS] + HOPE
        has_choice: Flag = self.has_neighbourhoods() and self.complete_work > WORK_OF_A_ROUND
        task = NEIGHBOURHOODS if has_choice and self.random.uniform() * (whole + part) < part else COMPLETE
        if task != self.task:
            if task == COMPLETE:
                self.complete.begin()
            else:
                self.neighbourhoods.begin()
        self.task, self.objective_before = task, self.walk.best.objective
        length = WORK_OF_A_ROUND + ROUND_WORK_PER_VARIABLE * self.context.variable_count
        self.round_end = self.context.store.work + length

    @cython.cfunc
    def begin_adopting(self) -> cython.void:
        """Another strategy's solution has only decisions. Propagation gives the other variables' values."""
        context, self.task = self.context, ADOPTING
        context.solver.begin(self.neighbourhoods.brancher, ALWAYS, False)
        for decision in range(self.walk.decision_count):
            value = context.solution[context.decisions[decision]] = self.walk.best.values[decision]
            context.confine(context.decisions[decision], value, value)
        context.solver.steer(IN_ORDER, context.solution, False, CONFLICTS_TO_ADOPT)
        context.version = self.walk.best.version

    @cython.cfunc
    def adopt(self, deadline: Int) -> cython.void:
        result = self.context.solver.solve(deadline)
        if result == SOLVED:
            self.context.read_solution(self.context.solution)
        if result != UNFINISHED:
            self.task = IDLE


def repair(walk: Any) -> Any:
    problem = walk.program.exact
    if problem is None or (not problem.complete and is_tiny(walk.program)):
        return Enumeration(walk)
    return Repair(walk)
