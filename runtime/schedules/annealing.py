"""Any objective, side constraints and modes: annealing on changes that the decoder completes and the engine prices."""

import cython
from cython.cimports.fzncc.runtime.native import Flag, Int, Ints, Real, Reals
from cython.cimports.fzncc.runtime.schedules.changes import (
    CHOOSE,
    GIVE_WAY,
    JUSTIFY,
    MEND,
    REORDER,
    RESPONSES,
    SLIDE_EARLY,
    SUBJECTS,
    Changes,
)
from cython.cimports.fzncc.runtime.schedules.lists import copy
from cython.cimports.fzncc.runtime.schedules.modes import Modes
from cython.cimports.fzncc.runtime.schedules.specialist import Specialist
from cython.cimports.fzncc.runtime.schedules.tasks import Tasks
from cython.cimports.fzncc.runtime.walk import Walk
from cython.cimports.libc.math import exp, log

KINDS_OF_CHANGE = cython.declare(Int, SUBJECTS * RESPONSES)
PERIOD = cython.declare(Int, 100)  # changes between two adjustments


@cython.final
@cython.cclass
class ScheduleAnnealing(Specialist):
    changes: Changes
    started: Flag
    decisions: Ints  # where the last turn ended
    weights: Reals  # of each constraint
    price: Real  # of a weight of 1, in units of the objective
    temperature: Real
    run_length: Int
    run_work: Int
    tried: Int
    uphill: Int  # changes of this period that made the objective worse
    uphill_kept: Int
    infeasible: Int  # changes of this period after which a constraint was violated
    rewards: Reals  # of each kind of change
    costs: Reals
    odds: Reals  # cumulative

    def __init__(self, walk: Walk, tasks: Tasks, modes: Modes) -> None:
        super().__init__(walk, tasks, modes, "schedule annealing")
        self.changes, self.decisions = Changes(self), self.memory.zeros(walk.decision_count)
        self.weights = self.memory.reals(self.engine.constraint_count)
        for constraint in range(self.engine.constraint_count):
            self.weights[constraint] = 1
        self.rewards, self.costs = self.memory.reals(KINDS_OF_CHANGE), self.memory.reals(KINDS_OF_CHANGE)
        self.odds = self.memory.reals(KINDS_OF_CHANGE)
        self.run_length = 10 * 1000000

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def take_turn(self) -> cython.int:
        walk: Walk = self.walk
        if not self.started:
            self.begin()
        elif walk.best.version != self.seen_version and self.run_work * 2 > self.run_length:
            walk.load(walk.best.values)
        else:
            walk.load(self.decisions)
        self.set_prices()
        self.tasks.read()
        self.changes.take_present()
        while walk.next_iteration():
            self.try_change()
            self.tried += 1
            if self.tried == PERIOD:
                self.end_period()
        walk.save(self.decisions)
        self.seen_version = walk.best.version
        for penalty in range(self.engine.penalty_count):
            self.engine.penalties[penalty].base = 0
            self.engine.penalties[penalty].slope = 0 if penalty == walk.program.guide else 1
        return 0

    @cython.cfunc
    def begin(self) -> cython.void:
        self.started = True
        if self.walk.best.exists:
            self.walk.load(self.walk.best.values)
            self.tasks.read()
        else:
            self.modes.settle()
            self.tasks.read()
            self.list_by_urgency(0)
            self.decode_early()
            self.submit()
        self.changes.find_ideals()
        self.update_odds()

    @cython.cfunc
    def set_prices(self) -> cython.void:
        for penalty in range(self.engine.penalty_count):
            self.set_price(penalty)
        self.engine.work += self.engine.penalty_count // 2

    @cython.cfunc
    def set_price(self, penalty: Int) -> cython.void:
        weight: Real = self.weights[penalty] if penalty < self.engine.constraint_count else 0
        self.engine.penalties[penalty].base = weight
        self.engine.penalties[penalty].slope = weight * 0.2

    @cython.cfunc
    def try_change(self) -> cython.void:
        work, kind = self.engine.work, self.draw_kind()
        objective: Real = self.walk.objective()
        was_feasible: Flag = not self.engine.violated.size
        allowed: Real = -self.temperature * log(1 - self.random.uniform())
        shortfall = self.changes.make(kind // RESPONSES, kind % RESPONSES)
        if shortfall >= 0:
            rise = self.price_change(objective, allowed, was_feasible, shortfall)
            self.uphill += rise > 0
            if rise <= allowed:
                self.walk.keep(self.move)
                if self.move.size:
                    self.changes.take_present()
                self.uphill_kept += rise > 0
                self.rewards[kind] += 1 if rise else 0.05 if self.move.size or self.changes.changed_modes else 0
            else:
                self.take_back()
        self.infeasible += self.engine.violated.size > 0
        self.costs[kind] += self.engine.work - work + 5
        self.run_work += self.engine.work - work

    @cython.cfunc
    def price_change(self, objective: Real, allowed: Real, was_feasible: Flag, shortfall: Int) -> Real:
        """The rise in cost. The engine is spared a change that is plainly too bad, and has any other applied."""
        self.tasks.fill(self.move, self.starts)
        if was_feasible and self.tasks.only_makespan:
            longer: Real = self.tasks.makespan(self.starts) - self.tasks.makespan(self.changes.present)
            longer += self.walk.objective() - objective
            if longer > allowed:
                return longer
        rise = self.walk.attempt(self.move) + (self.modes.rise if self.changes.changed_modes else 0)
        if not self.temperature and self.walk.objective() > objective:
            self.temperature = 0.1 * (self.walk.objective() - objective)
        if not self.walk.best.exists:
            return rise * self.temperature * 10 if self.temperature else rise
        return self.price * (rise if abs(rise) > 1e-6 else 0) + (self.walk.objective() - objective)

    @cython.cfunc
    def take_back(self) -> cython.void:
        self.engine.undo()
        if self.changes.changed_modes:
            self.modes.revert()
            self.tasks.read()

    @cython.cfunc
    def end_period(self) -> cython.void:
        if self.run_work > self.run_length:
            self.run_work, self.run_length = 0, self.run_length * 3 // 2
            self.changes.find_ideals()
        progress: Real = cython.cast(Real, self.run_work) / self.run_length
        hot, cold = 100 / 1000.0, 3 / 1000.0
        wanted: Real = self.uphill * hot * exp(progress * log(cold / hot))
        if self.uphill:
            self.temperature *= exp(0.1 * max(-1.0, min(1.0, (wanted - self.uphill_kept) / (wanted + 2))))
        self.price = max(self.temperature, self.price * (1.2 if 4 * self.infeasible > PERIOD else 0.95))
        self.price = min(self.price, 1e9 * self.temperature)
        if self.infeasible == PERIOD:
            for i in range(self.engine.violated.size):
                self.weights[self.engine.violated.items[i]] += 1
                self.set_price(self.engine.violated.items[i])
        self.tried = self.uphill = self.uphill_kept = self.infeasible = 0
        self.update_odds()

    @cython.cfunc
    def update_odds(self) -> cython.void:
        """Each kind of change is drawn in proportion to how many of it were lately kept for the work."""
        reward: Real = 1
        cost: Real = 1
        for kind in range(KINDS_OF_CHANGE):
            self.rewards[kind] *= 0.99
            self.costs[kind] *= 0.99
            reward, cost = reward + self.rewards[kind], cost + self.costs[kind]
        total: Real = 0
        for kind in range(KINDS_OF_CHANGE):
            if self.applies(kind // RESPONSES, kind % RESPONSES):
                total += (self.rewards[kind] + 1) / (self.costs[kind] + cost / reward) + 0.02 * reward / cost
            self.odds[kind] = total

    @cython.cfunc
    def applies(self, subject: Int, response: Int) -> Flag:
        if response == JUSTIFY and (subject == MEND or not self.tasks.finisher_count):
            return False
        return subject != CHOOSE or self.modes.count > 0

    @cython.cfunc
    def draw_kind(self) -> Int:
        drawn = self.random.uniform() * self.odds[KINDS_OF_CHANGE - 1]
        kind: Int = 0
        while self.odds[kind] <= drawn and kind < KINDS_OF_CHANGE - 1:
            kind += 1
        return kind
