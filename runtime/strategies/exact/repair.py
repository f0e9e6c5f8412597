"""Exact search as a strategy: it finds a first solution, repairs parts of the best one, and proves what it can."""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.portfolio.strategy import Strategy
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.exact.brancher import IN_ORDER, Brancher
from cython.cimports.fzncc.runtime.strategies.exact.complete import Complete
from cython.cimports.fzncc.runtime.strategies.exact.context import Context
from cython.cimports.fzncc.runtime.strategies.exact.literals import ALWAYS
from cython.cimports.fzncc.runtime.strategies.exact.local import Local
from cython.cimports.fzncc.runtime.strategies.exact.solver import SOLVED, UNFINISHED
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Real

from fzncc.runtime.strategies.exact.builder import TooLargeError
from fzncc.runtime.strategies.exact.expansion import empty_model, expand
from fzncc.runtime.strategies.exact.odometer import Odometer, is_tiny
from fzncc.runtime.strategies.exact.survey import branching_order

NOTHING = cython.declare(Int, 0)  # what the solver is busy with
ADOPTING = cython.declare(Int, 1)
WHOLE = cython.declare(Int, 2)
PART = cython.declare(Int, 3)

ITERATION = cython.declare(Int, 20_000)  # in work, like the next two
SPELL = cython.declare(Int, 2_000_000)  # of one kind of search; longer on a large model
SPELL_FOR_A_VARIABLE = cython.declare(Int, 200)
WORK_OF_A_STEP = cython.declare(Int, 500)  # of building, besides what the memory taken accounts for
MOST_EVENTS = cython.declare(Int, 2_000_000)  # bounds that creep through a wide domain would fill the memory
FADING = cython.declare(Real, 0.85)  # of a kind's success, at each of its spells
HOPE = cython.declare(Real, 0.1)
FIRST_SOLUTION_SHARE, LEAST_SHARE = 3, 0.2
NIMBLE = 20_000.0  # variables


@cython.final
@cython.cclass
class Repair(Strategy):
    model: Any
    expansion: Any
    context: Context
    whole: Complete
    part: Local
    task: Int
    spell_end: Int
    whole_work: Int
    objective_before: Int  # when the spell began
    success: Real[4]  # by task

    def __init__(self, walk: Walk) -> None:
        super().__init__(walk, "repair")

    def present_share(self) -> float:
        """Finding a first solution is what it is best at. On a large network it is slow to improve one."""
        if not self.walk.best.exists:
            return FIRST_SOLUTION_SHARE if self.walk.objective_slot >= 0 else 1
        return 1 if self.context is None else min(1, max(LEAST_SHARE, NIMBLE / self.context.count))

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def take_turn(self) -> cython.int:
        while not self.retired and self.walk.next_iteration():
            if self.context is None:
                self.prepare()
            else:
                self.iterate()
        self.share = self.present_share()
        return 0

    def pay(self, work: int) -> None:
        self.engine.work += work
        if not self.walk.running():
            raise TooLargeError  # for the time that is left

    def prepare(self) -> None:
        """One step of building the network."""
        tables = self.walk.program.exact
        if self.model is None:
            self.model = empty_model(tables, self.pay)
            self.expansion = expand(tables, self.model)
        try:
            next(self.expansion)
            self.engine.work += WORK_OF_A_STEP
        except TooLargeError:
            self.retired, self.model, self.expansion = True, None, None
        except StopIteration:
            context: Context = Context(self.walk, tables, self.model)
            order = branching_order(tables, self.walk.decision_count, context.count)
            self.whole = Complete(context, Brancher(context.store, *order))
            if context.objective >= 0:
                self.part = Local(context, Brancher(context.store, *order))
            self.engine.work += 30 * context.count
            self.context, self.model, self.expansion = context, None, None

    @cython.cfunc
    def iterate(self) -> cython.void:
        store = self.context.store
        before, deadline = store.work, store.work + ITERATION
        if self.task == ADOPTING:
            self.adopt(deadline)
        elif self.context.objective >= 0 and self.context.version != self.walk.best.version:
            self.begin_adopting()
        elif self.task == NOTHING or (store.work >= self.spell_end and self.can_choose()):
            self.begin_spell()
        elif self.task == WHOLE:
            self.whole.advance(deadline)
            self.whole_work += store.work - before
        else:
            self.part.advance(deadline)
        self.engine.work += store.work - before
        self.retired = self.whole.finished
        if store.event_count > MOST_EVENTS:
            self.give_up_branch()

    @cython.cfunc
    def give_up_branch(self) -> cython.void:
        self.context.solver.retract()
        self.whole.restarts += 1
        self.task = NOTHING
        self.retired |= self.context.store.event_count > MOST_EVENTS

    @cython.cfunc
    def can_choose(self) -> Flag:
        return self.context.objective >= 0 and self.walk.best.exists and self.part.fragments.arm_count > 0

    @cython.cfunc
    def begin_spell(self) -> cython.void:
        """Search the whole or parts, with odds by how often each has lately improved the solution."""
        if self.task != NOTHING:
            improved: Flag = self.walk.best.objective < self.objective_before
            self.success[self.task] = FADING * self.success[self.task] + (1 - FADING) * improved
        whole, part = self.success[WHOLE] + HOPE, self.success[PART] + HOPE
        is_open: Flag = self.can_choose() and self.whole_work > SPELL  # a small problem ends within that
        task = PART if is_open and self.random.uniform() * (whole + part) < part else WHOLE
        if task != self.task:
            if task == WHOLE:
                self.whole.begin()
            else:
                self.part.begin()
        self.task, self.objective_before = task, self.walk.best.objective
        self.spell_end = self.context.store.work + SPELL + SPELL_FOR_A_VARIABLE * self.context.count

    @cython.cfunc
    def begin_adopting(self) -> cython.void:
        """Another strategy's solution has only decisions. Propagation gives the other variables' values."""
        context, self.task = self.context, ADOPTING
        context.solver.begin(self.part.brancher, ALWAYS, False)
        for decision in range(self.walk.decision_count):
            value = context.solution[context.decisions[decision]] = self.walk.best.values[decision]
            context.confine(context.decisions[decision], value, value)
        context.solver.steer(IN_ORDER, context.solution, False, 100)
        context.version = self.walk.best.version

    @cython.cfunc
    def adopt(self, deadline: Int) -> cython.void:
        result = self.context.solver.solve(deadline)
        if result == SOLVED:
            self.context.read_solution(self.context.solution)
        if result != UNFINISHED:
            self.task = NOTHING


def repair(walk: Any) -> Any:
    tables = walk.program.exact
    if tables is None or (not tables.complete and is_tiny(walk.program)):
        return Odometer(walk)
    return Repair(walk)
