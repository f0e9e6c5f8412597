"""Any objective, side constraints and modes: annealing on changes that the decoder completes and the engine prices.

Nothing is known of the objective's scale, so the temperature is steered by how many changes for the worse are kept.
"""

import cython
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.mixer import Mixer
from cython.cimports.fzncc.runtime.strategies.general.prices import Prices
from cython.cimports.fzncc.runtime.strategies.schedules.changes import (
    CHOOSE,
    JUSTIFY,
    MEND,
    REORDER,
    RESPONSES,
    SUBJECTS,
    Changes,
)
from cython.cimports.fzncc.runtime.strategies.schedules.modes import Modes
from cython.cimports.fzncc.runtime.strategies.schedules.specialist import Specialist
from cython.cimports.fzncc.runtime.strategies.schedules.tasks import Tasks
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, Real
from cython.cimports.libc.math import exp, fabs, log, pow

PERIOD = cython.declare(Int, 100)  # changes between two adjustments
FIRST_RUN = cython.declare(Int, 20_000_000)  # in work; each run cools once, and is longer than the last
HOT = cython.declare(Real, 0.1)  # the share of changes for the worse that are kept when a run begins
COLD = cython.declare(Real, 0.003)  # and when it ends
WARMTH = cython.declare(Real, 2.5)  # later runs keep up to so many times more, or fewer: no one share suits all
ROUNDING = cython.declare(Real, 1e-9)  # a smaller rise of the penalties is none


@cython.final
@cython.cclass
class ScheduleAnnealing(Specialist):
    changes: Changes
    subjects: Mixer
    responses: Mixer
    prices: Prices
    started: Flag
    decisions: Ints  # where the last turn ended
    temperature: Real
    strictness: Real  # what a violated constraint of weight 1 costs, in temperatures
    warmth: Real  # of this run
    run_length: Int
    run_work: Int
    tried: Int  # changes of this period
    uphill: Int  # those that were worse only for the objective
    uphill_kept: Int
    infeasible: Int  # those after which a constraint was violated

    def __init__(self, walk: Walk, tasks: Tasks, modes: Modes, share: float) -> None:
        super().__init__(walk, tasks, modes, "schedule annealing", share)
        self.changes, self.decisions = Changes(self), self.memory.zeros(walk.decision_count)
        self.subjects = Mixer(self.random, [kind != CHOOSE or modes.count > 0 for kind in range(SUBJECTS)])
        self.responses = Mixer(self.random, [kind != JUSTIFY or tasks.finisher_count > 0 for kind in range(RESPONSES)])
        self.temperature, self.strictness, self.warmth, self.run_length = 0.5, 10, 1, FIRST_RUN

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def take_turn(self) -> cython.int:
        walk: Walk = self.walk
        if not self.started:
            self.begin()
        elif walk.best.version != self.seen_version and 2 * self.run_work > self.run_length:
            walk.load(walk.best.values)
        else:
            walk.load(self.decisions)
        self.prices.install()
        self.tasks.read()
        self.changes.take_present()
        while walk.next_iteration():
            self.try_change()
            self.tried += 1
            if self.tried == PERIOD:
                self.end_period()
        walk.save(self.decisions)
        self.seen_version = walk.best.version
        self.prices.release()
        return 0

    def begin(self) -> None:
        self.started = True
        if self.walk.best.exists:
            self.walk.load(self.walk.best.values)
        else:
            self.modes.settle()
            self.tasks.read()
            self.list_by_urgency(0)
            if self.decode_early() and self.tasks.has_cycles:
                self.list_by_number()
                self.decode_early()
            self.submit()
        self.tasks.read()
        self.changes.find_ideals()
        self.prices = Prices(self.walk, 0.5)
        for constraint in range(self.engine.constraint_count):
            self.prices.weights[constraint] = 1

    @cython.cfunc
    def try_change(self) -> cython.void:
        work, subject, response = self.engine.work, self.subjects.draw(), self.responses.draw()
        objective: Real = self.walk.objective()
        was_feasible: Flag = not self.engine.violated.size
        if subject == MEND and was_feasible:
            subject = REORDER
        if self.changes.make(subject, response):
            gain = self.judge(objective, was_feasible)
            self.subjects.reward(subject, gain)
            self.responses.reward(response, gain)
        self.infeasible += self.engine.violated.size > 0
        work = self.engine.work - work + 5
        self.subjects.charge(subject, work)
        self.responses.charge(response, work)
        self.run_work += work

    @cython.cfunc
    def judge(self, objective: Real, was_feasible: Flag) -> Real:
        """Keep the change or take it back. Returns how much it did for the search."""
        tasks: Tasks = self.tasks
        allowed = -self.temperature * log(1 - self.random.uniform())
        tasks.fill(self.move, self.starts)
        if was_feasible and tasks.only_makespan and tasks.makespan(self.starts) - self.changes.makespan > allowed:
            self.uphill += 1
            return self.take_back()
        penalties = self.walk.attempt(self.move) + (self.modes.rise if self.changes.changed_modes else 0)
        is_as_feasible: Flag = fabs(penalties) < ROUNDING
        rise: Real = 0 if is_as_feasible else penalties * self.strictness * self.temperature
        if self.walk.best.exists:
            rise += self.walk.objective() - objective
        self.uphill += is_as_feasible and rise > 0
        if rise > allowed:
            return self.take_back()
        self.uphill_kept += is_as_feasible and rise > 0
        self.walk.keep(self.move)
        if not self.move.size and not self.changes.changed_modes:
            return 0
        self.changes.take_present()
        return 1 if rise else 0.05

    @cython.cfunc
    def take_back(self) -> Real:
        self.engine.undo()
        if self.changes.changed_modes:
            self.modes.revert()
            self.tasks.read()
        return 0

    @cython.cfunc
    def end_period(self) -> cython.void:
        if self.run_work > self.run_length:
            self.run_work, self.run_length = 0, self.run_length * 3 // 2
            self.warmth = pow(WARMTH, 2 * self.random.uniform() - 1)
            self.changes.find_ideals()
        progress = cython.cast(Real, self.run_work) / self.run_length
        wanted = self.uphill * self.warmth * HOT * pow(COLD / HOT, progress)
        self.temperature *= exp(0.15 * max(-1.0, (wanted - self.uphill_kept) / (wanted + 2)))
        self.temperature = max(0.01, min(self.temperature, 1e18))
        self.strictness *= 1.2 if 4 * self.infeasible > PERIOD else 0.95
        self.strictness = max(1.0, min(self.strictness, 1e6))
        if self.infeasible == PERIOD:
            for i in range(self.engine.violated.size):
                self.prices.raise_weight(self.engine.violated.items[i], 1)
        self.tried = self.uphill = self.uphill_kept = self.infeasible = 0
