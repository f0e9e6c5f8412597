"""Annealing, in runs that double in length.

The objective cools until the search freezes, and the next run starts some way above that point. Meanwhile the violated
constraints gain weight, and the objective gains against them all while they hold. Where there is no objective to cool,
the temperature follows a falling rate of uphill moves.
"""

import cython
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.weighted import Weighted
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Flag, IndexSet, Int, Real
from cython.cimports.libc.math import exp, log

PERIOD = cython.declare(Int, 250)  # moves between two changes of the prices
FIRST_RUN = cython.declare(Real, 2e6)  # in work
MOST_RAISED = cython.declare(Int, 256)
PRICE_DRIFT = cython.declare(Real, 30)  # how far the logarithm of a price can move in one run
WEIGHT_DRIFT = cython.declare(Real, 3)  # how much faster a violated constraint's own weight does
COLDEST = cython.declare(Real, 25)
UPHILL_RATE = cython.declare(Real, 0.04)
UPHILL_FALL = cython.declare(Real, 4)

# A style is kept while its runs improve: how much of the hot end of the range it skips, how many constraints may stay
# violated until late in the run, and whether the guide counts.
STYLES = cython.declare(Int, 6)
SKIPPED = cython.declare(Real[6], [0.15, 0.4, 0.05, 0.25, 0.55, 0.15])
TOLERATED = cython.declare(Real[6], [0, 5, 0, 10, 0, 5])
GUIDED = cython.declare(Flag[6], [True, False, False, True, True, False])


@cython.final
@cython.cclass
class Annealing(Weighted):
    temperature: Real
    coldness: Real  # the logarithm of the objective's weight over the temperature
    width: Real  # of the run, in coldness
    style: Int
    is_unweighted: Flag  # every other run that has no objective to cool
    run_length: Real
    progress: Real  # of the run: it is planned to freeze at 1
    run_best: Int
    own_best: Int
    period_start: Int
    tried: Int  # in this period
    uphill: Int
    was_feasible: Flag
    window_end: Real  # in progress
    window_tried: Int
    worsened: Int  # uphill moves in this window that raised the goals

    def __init__(self, walk: Walk) -> None:
        super().__init__(walk, "annealing")
        self.temperature, self.coldness, self.run_length = 0.2, 0.5, FIRST_RUN
        self.own_best = self.run_best = INT_MAX
        self.width = 5

    @cython.cfunc
    def search(self) -> cython.void:
        if not self.started:
            self.prices.objective_weight, self.prices.fixed_part = self.temperature, 0.1
            self.prices.guide_share = 1 if self.uses_guide else 0
            self.prices.reset(1)
        if self.prices.goal < 0 and self.walk.best.objective < self.own_best and self.walk.objective_slot >= 0:
            self.take_best()
        self.period_start = self.engine.work
        while self.walk.next_iteration():
            self.try_move()
            self.tried += 1
            if self.tried == PERIOD:
                self.end_period()

    @cython.cfunc
    def take_best(self) -> cython.void:
        self.walk.load(self.walk.best.values)
        self.own_best = self.walk.best.objective

    @cython.cfunc
    def try_move(self) -> cython.void:
        kind, work = self.move_kinds.draw(self.random), self.engine.work
        reward: Real = 0
        if self.propose(kind, self.draw_suggestion(kind, -1)):
            before: Real = self.goal_cost()
            allowed: Real = -self.temperature * log(1 - self.random.uniform())
            rise: Real = self.attempt(kind, allowed)
            if rise <= allowed:
                self.accept(rise, before)
                reward = min(abs(rise) / self.temperature, 3.0) + 0.02
            else:
                self.engine.undo()
        self.engine.work += 3
        self.move_kinds.record(kind, self.engine.work - work + 1, reward)

    @cython.cfunc
    def accept(self, rise: Real, goal_cost_before: Real) -> cython.void:
        self.keep(self.move, rise < 0)
        if rise > 1e-6 * self.temperature:
            self.uphill += 1
            self.worsened += 1 if self.goal_cost() > goal_cost_before else 0
        if not self.engine.violated.size:
            self.was_feasible = True
            self.run_best = min(self.run_best, self.walk.objective())

    @cython.cfunc
    def goal_cost(self) -> Real:
        penalties, goal, guide = self.engine.penalties, self.prices.goal, self.prices.guide
        cost: Real = penalties[goal].slope * penalties[goal].total if goal >= 0 else 0
        return cost + penalties[guide].slope * penalties[guide].total if guide >= 0 else cost

    @cython.cfunc
    def end_period(self) -> cython.void:
        """Prices move more slowly in a longer run: quick ones would outrun the search, and heat it."""
        step: Real = min(cython.cast(Real, self.engine.work - self.period_start), FIRST_RUN / 100) / self.run_length
        self.progress += step
        rate: Real = min(0.1, PRICE_DRIFT * step * exp(-min(1.0, self.progress)))
        if self.prices.goal >= 0 and self.walk.best.exists:
            self.cool(step, rate)
        else:
            self.follow_uphill_rate(max(rate, 0.02))
        self.raise_among(self.engine.violated, min(WEIGHT_DRIFT * rate, 0.3))
        if self.prices.goal < 0:
            self.raise_among(self.engine.unmet_goals, min(WEIGHT_DRIFT * rate, 0.3))
        if not 1e-12 < self.temperature < 10:
            self.prices.rescale(0.1 / self.temperature, 0.02)
            self.temperature = 0.1
        self.prices.weigh_objective(self.temperature * exp(self.coldness))
        self.tried, self.uphill, self.was_feasible, self.period_start = 0, 0, False, self.engine.work

    @cython.cfunc
    def cool(self, step: Real, rate: Real) -> cython.void:
        self.is_unweighted = False
        is_first: Flag = self.run_length == FIRST_RUN
        self.coldness += step * self.width
        if self.engine.constraint_count:
            tolerated: Real = min(TOLERATED[self.style], 0.6 * self.engine.constraint_count)
            tolerated *= max(0.0, min(1.0, 3 * (0.9 - self.progress)))
            holds: Flag = self.was_feasible or self.engine.violated.size <= tolerated
            self.prices.objective_weight *= 1 + rate if holds else 1 / (1 + rate)
        if self.is_frozen() or self.progress > (3 if is_first else 1.4):
            self.next_run()
            frozen: Real = min(max(self.coldness, 2.0), COLDEST)
            self.coldness, self.width = SKIPPED[self.style] * frozen, (1 - SKIPPED[self.style]) * frozen
        self.temperature = self.prices.objective_weight * exp(-self.coldness)

    @cython.cfunc
    def is_frozen(self) -> Flag:
        """Is the objective worsened less than once in some sweeps over the decisions?"""
        self.window_tried += PERIOD
        needed: Int = max(2000, 3 * self.walk.decision_count)
        if self.progress < self.window_end or self.window_tried < needed:
            return False
        frozen: Flag = self.worsened * needed < self.window_tried
        self.window_end, self.window_tried, self.worsened = self.progress + 0.05, 0, 0
        return frozen and (self.run_best < INT_MAX and (not TOLERATED[self.style] or self.progress > 1))

    @cython.cfunc
    def follow_uphill_rate(self, rate: Real) -> cython.void:
        if self.progress > 1:
            self.next_run()
            self.is_unweighted = self.style % 2
            if self.is_unweighted:
                self.prices.reset(1)
                self.temperature = 0.2
        wanted: Real = UPHILL_RATE * exp(-UPHILL_FALL * self.progress) * PERIOD
        self.temperature *= 1 + rate * max(-1.0, (wanted - self.uphill) / max(wanted, 1.0))

    @cython.cfunc
    def next_run(self) -> cython.void:
        if self.run_best >= self.own_best or SKIPPED[self.style] > 0.3:
            self.style = (self.style + 1) % STYLES
        self.own_best, self.run_best = min(self.own_best, self.run_best), INT_MAX
        if self.walk.best.objective < self.own_best and self.walk.objective_slot >= 0:
            self.walk.load(self.walk.best.values)
        self.run_length *= 1 + min(1.0, self.progress)
        self.progress, self.window_end = 0, 0.05
        self.prices.guide_share = 1 if self.uses_guide and GUIDED[self.style] else 0

    @cython.cfunc
    def raise_among(self, penalties: IndexSet, rate: Real) -> cython.void:
        count = min(penalties.size, MOST_RAISED) if self.uses_weights and not self.is_unweighted else 0
        for i in range(count):
            penalty = penalties.items[i if count == penalties.size else self.random.below(penalties.size)]
            if penalty < self.prices.weighed_count and self.prices.weights[penalty] < 1e9 * self.temperature:
                self.prices.set_weight(penalty, (1 + rate) * self.prices.weights[penalty])
