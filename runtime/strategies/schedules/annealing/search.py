"""Simulated annealing on changes that serial generation completes and the engine prices.

It serves any objective and any side constraint, since the engine sees them all. A change is kept if

    rise of the objective + strictness * temperature * rise of the weighted violations <= -temperature * log(random)
"""

import cython
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.prices import Prices
from cython.cimports.fzncc.runtime.strategies.schedules.annealing.changes import (
    ACTION_COUNT,
    CHANGE_MODE,
    JUSTIFY,
    REORDER,
    REPAIR,
    RESPONSE_COUNT,
    Changes,
)
from cython.cimports.fzncc.runtime.strategies.schedules.annealing.parameters import (
    ACCEPTANCE_SPREAD,
    BASE_WEIGHT,
    DISCOUNT,
    FIRST_ACCEPTANCE,
    FIRST_RUN,
    FIRST_STRICTNESS,
    FIRST_TEMPERATURE,
    FIXED_PART,
    GREATEST_STRICTNESS,
    GREATEST_TEMPERATURE,
    LAST_ACCEPTANCE,
    LEAST_STRICTNESS,
    LEAST_TEMPERATURE,
    PERIOD,
    REVIEW_PERIOD,
    REWARD_EXPONENT,
    RUN_GROWTH,
    SIDEWAYS_REWARD,
    STEERING,
    STEERING_DAMPING,
    STRICTNESS_FALL,
    STRICTNESS_RISE,
    WANTED_INFEASIBLE,
)
from cython.cimports.fzncc.runtime.strategies.schedules.modes import Modes
from cython.cimports.fzncc.runtime.strategies.schedules.specialist import ScheduleSpecialist
from cython.cimports.fzncc.runtime.strategies.schedules.tasks import Tasks
from cython.cimports.fzncc.runtime.support.bandit import Bandit
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, Real
from cython.cimports.libc.math import exp, fabs, log, pow

ROUNDING = cython.declare(Real, 1e-9)  # a smaller rise of the penalties is an error of rounding
WORK_OF_A_CHANGE = cython.declare(Int, 5)  # besides what the engine and the generator count


def bandit_over(arm_count: int, closed: list[int]) -> Bandit:
    weights = [0 if arm in closed else BASE_WEIGHT for arm in range(arm_count)]
    return Bandit(weights, discount=DISCOUNT, review_period=REVIEW_PERIOD, exponent=REWARD_EXPONENT)


@cython.final
@cython.cclass
class ScheduleAnnealing(ScheduleSpecialist):
    changes: Changes
    actions: Bandit
    responses: Bandit
    prices: Prices
    has_started: Flag
    decisions: Ints  # where the last turn ended
    temperature: Real
    strictness: Real

    # Of this run:
    run_length: Int  # in work
    run_work: Int  # so far
    acceptance_factor: Real

    # Of this period's changes:
    tried: Int
    uphill: Int  # those that were worse only for the objective
    uphill_kept: Int
    infeasible: Int  # those after which a constraint was violated

    def __init__(self, walk: Walk, tasks: Tasks, modes: Modes, share: float) -> None:
        super().__init__(walk, tasks, modes, "schedule annealing", share)
        self.changes, self.decisions = Changes(self), self.memory.zeros(walk.decision_count)
        self.actions = bandit_over(ACTION_COUNT, closed=[] if modes.count else [CHANGE_MODE])
        self.responses = bandit_over(RESPONSE_COUNT, closed=[] if tasks.finisher_count else [JUSTIFY])
        self.temperature, self.strictness = FIRST_TEMPERATURE, FIRST_STRICTNESS
        self.run_length, self.acceptance_factor = FIRST_RUN, 1

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def take_turn(self) -> cython.int:
        walk: Walk = self.walk
        # Another search's better solution is taken up only in the colder half of a run, which would not melt it.
        is_cold: Flag = 2 * self.run_work > self.run_length
        if not self.has_started:
            self.start()
        elif walk.best.version != self.seen_version and is_cold:
            walk.load(walk.best.values)
        else:
            walk.load(self.decisions)
        self.prices.install()
        self.tasks.refresh()
        self.changes.read_present()
        while walk.next_iteration():
            self.try_change()
            self.tried += 1
            if self.tried == PERIOD:
                self.end_period()
        walk.save(self.decisions)
        self.seen_version = walk.best.version
        self.prices.release()
        return 0

    def start(self) -> None:
        self.has_started = True
        if self.walk.best.exists:
            self.walk.load(self.walk.best.values)
        else:
            self.build_schedule()
        self.tasks.refresh()
        self.changes.find_ideal_starts()
        self.prices = Prices(self.walk, FIXED_PART)
        for constraint in range(self.engine.constraint_count):
            self.prices.weights[constraint] = 1

    @cython.cfunc
    def build_schedule(self) -> cython.void:
        self.modes.settle()
        self.tasks.refresh()
        self.list_by_urgency(0)
        if self.generate_early() and self.tasks.has_cycles:
            self.list_by_number()
            self.generate_early()
        self.submit()

    @cython.cfunc
    def try_change(self) -> cython.void:
        work_before = self.engine.work
        action, response = self.actions.draw(self.random), self.responses.draw(self.random)
        objective: Real = self.walk.objective()
        was_feasible: Flag = not self.engine.violated.size
        if action == REPAIR and was_feasible:
            action = REORDER
        reward: Real = 0
        if self.changes.make(action, response):
            reward = self.keep_or_take_back(objective, was_feasible)
        self.infeasible += self.engine.violated.size > 0
        work = self.engine.work - work_before + WORK_OF_A_CHANGE
        self.actions.record(action, work, reward)
        self.responses.record(response, work, reward)
        self.run_work += work

    @cython.cfunc
    def keep_or_take_back(self, objective_before: Real, was_feasible: Flag) -> Real:
        """Returns the reward for the change that was made."""
        tasks: Tasks = self.tasks
        allowance = -self.temperature * log(1 - self.random.uniform())
        tasks.write_move(self.move, self.starts)
        if was_feasible and tasks.only_makespan and tasks.makespan(self.starts) - self.changes.makespan > allowance:
            self.uphill += 1  # and the engine need not be asked
            self.take_back()
            return 0

        violation_rise = self.walk.attempt(self.move) + (self.modes.rise if self.changes.changed_modes else 0)
        is_as_feasible: Flag = fabs(violation_rise) < ROUNDING
        rise: Real = 0 if is_as_feasible else violation_rise * self.strictness * self.temperature
        if self.walk.best.exists:  # until there is a solution, only the constraints count
            rise += self.walk.objective() - objective_before
        is_uphill: Flag = is_as_feasible and rise > 0
        self.uphill += is_uphill
        if rise > allowance:
            self.take_back()
            return 0

        self.uphill_kept += is_uphill
        self.walk.keep(self.move)
        if not self.move.size and not self.changes.changed_modes:
            return 0
        self.changes.read_present()
        return 1 if rise else SIDEWAYS_REWARD

    @cython.cfunc
    def take_back(self) -> cython.void:
        self.engine.undo()
        if self.changes.changed_modes:
            self.modes.revert()
            self.tasks.refresh()

    @cython.cfunc
    def end_period(self) -> cython.void:
        if self.run_work > self.run_length:
            self.begin_run()
        self.steer_temperature()
        self.steer_strictness()
        self.tried = self.uphill = self.uphill_kept = self.infeasible = 0

    @cython.cfunc
    def begin_run(self) -> cython.void:
        self.run_work, self.run_length = 0, cython.cast(Int, self.run_length * RUN_GROWTH)
        self.acceptance_factor = pow(ACCEPTANCE_SPREAD, 2 * self.random.uniform() - 1)
        self.changes.find_ideal_starts()

    @cython.cfunc
    def steer_temperature(self) -> cython.void:
        """Raise it if fewer changes for the worse were kept than the run wants by now, and lower it if more."""
        progress = cython.cast(Real, self.run_work) / self.run_length
        cooling = pow(LAST_ACCEPTANCE / FIRST_ACCEPTANCE, progress)
        wanted = self.uphill * self.acceptance_factor * FIRST_ACCEPTANCE * cooling
        lack = max(-1.0, (wanted - self.uphill_kept) / (wanted + STEERING_DAMPING))
        self.temperature *= exp(STEERING * lack)
        self.temperature = max(LEAST_TEMPERATURE, min(self.temperature, GREATEST_TEMPERATURE))

    @cython.cfunc
    def steer_strictness(self) -> cython.void:
        """After a whole period with no solution, the constraints that are violated also gain weight."""
        self.strictness *= STRICTNESS_RISE if self.infeasible > WANTED_INFEASIBLE * PERIOD else STRICTNESS_FALL
        self.strictness = max(LEAST_STRICTNESS, min(self.strictness, GREATEST_STRICTNESS))
        if self.infeasible == PERIOD:
            for i in range(self.engine.violated.size):
                self.prices.raise_weight(self.engine.violated.items[i], 1)
