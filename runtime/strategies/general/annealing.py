"""Simulated annealing with constraint weighting, in runs that each take up to twice as long as the one before.

A random move is accepted by the Metropolis rule. After every period of moves, the temperature and the weights change:

- With an objective and a solution, the objective is cooled until the search freezes. The next run reheats to some way
  above that point. Meanwhile the objective gains weight while the constraints hold, and loses it while they do not.
- Otherwise the temperature is steered so that a falling share of the moves goes uphill.
- In both cases the violated constraints gain weight.

Two measures recur. *Progress* is the part of the run's planned work that is done. *Coldness* is
`log(objective weight / temperature)`: at a coldness of 0, a typical worsening of the objective is accepted one time in
e, and each further unit makes the temperature e times lower.
"""

import cython
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.weighted import WeightedSearch
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Flag, Int, Real
from cython.cimports.libc.math import exp, log

# Periods and runs.
PERIOD = cython.declare(Int, 250)  # moves; enough to measure a rate of uphill moves, and to pay for repricing
FIRST_RUN = cython.declare(Real, 2e6)  # work, about one turn, so that even a short time limit sees a finished run
MOST_PERIOD_WORK = cython.declare(Real, 2e4)  # what a period counts for, so that a run has at least 100 of them
FIRST_RUN_END = cython.declare(Real, 3)  # progress; late, since the first run must find where the search freezes
LATER_RUN_END = cython.declare(Real, 1.4)  # progress; a run that is not frozen by then is ended all the same

# Moves. A temperature is in weights, and a constraint's weight starts at 1.
FIRST_TEMPERATURE = cython.declare(Real, 0.2)  # breaking one constraint is then accepted about one time in 150
FIXED_PART = cython.declare(Real, 0.1)  # of a weight, for being violated at all; small, so a slight violation is cheap
NEGLIGIBLE_RISE = cython.declare(Real, 1e-6)  # temperatures; a smaller rise is rounding, and not uphill
LEAST_REWARD = cython.declare(Real, 0.02)  # for the kind of an accepted move: crossing a plateau is worth a little
MOST_REWARD = cython.declare(Real, 3)  # temperatures that it changed the cost by, so that no one move decides

# Cooling the objective.
FIRST_COLDNESS = cython.declare(Real, 0.5)  # hot enough for nearly any objective to be fluid
FIRST_COLDNESS_RANGE = cython.declare(Real, 5)  # its planned rise in the first run; later runs use what was measured
LEAST_FROZEN = cython.declare(Real, 2)  # coldness; a run that seems frozen below this is taken to be stuck by chance
MOST_FROZEN = cython.declare(Real, 25)  # coldness; keeps the temperature above `LEAST_TEMPERATURE`
SWEEPS_PER_WINDOW = cython.declare(Int, 3)  # moves for each decision; frozen is less than one worsening in so many
LEAST_WINDOW_MOVES = cython.declare(Int, 2000)  # so that a small model does not look frozen by chance
LEAST_WINDOW_PROGRESS = cython.declare(Real, 0.05)  # so that a longer run judges by a longer window
LATE_START = cython.declare(Real, 0.3)  # a style that skips more only refines one solution, so it is never repeated

# Violations that a style tolerates, so that the search can cross between feasible regions.
MOST_TOLERATED_SHARE = cython.declare(Real, 0.6)  # of the constraints, so that a model with few still feels them
TOLERANCE_END = cython.declare(Real, 0.9)  # progress; the rest of the run is for becoming feasible
TOLERANCE_SLOPE = cython.declare(Real, 3)  # for each unit of progress: it fades over the third of a run before that

# Steering by the share of the moves that are accepted although they go uphill.
FIRST_UPHILL_SHARE = cython.declare(Real, 0.04)  # enough to leave a local minimum, too few for a random walk
UPHILL_FALL = cython.declare(Real, 4)  # of its logarithm in a run, which ends at less than one such move a period
LEAST_STEERING_RATE = cython.declare(Real, 0.02)  # relative, in a period, so that it keeps up with the weights

# Weights. They move more slowly in a longer run: quick changes would outrun the search, and heat it.
PRICE_DRIFT = cython.declare(Real, 30)  # how far the logarithm of a price can move in a run: enough for any scale
MOST_PRICE_RATE = cython.declare(Real, 0.1)  # relative, in a period; more would overshoot in a short run
WEIGHT_DRIFT = cython.declare(Real, 3)  # times that rate for a violated constraint, which must outgrow the objective
MOST_WEIGHT_RATE = cython.declare(Real, 0.3)  # relative, in a period; likewise against overshooting
MOST_RAISED = cython.declare(Int, 256)  # penalties in a period: about one for each move, so it costs little

# Only the ratios of the weights and the temperature matter. These limits keep them where floats are precise.
MOST_WEIGHT = cython.declare(Real, 1e9)  # temperatures
LEAST_TEMPERATURE = cython.declare(Real, 1e-12)
MOST_TEMPERATURE = cython.declare(Real, 10)
RESCALED_TEMPERATURE = cython.declare(Real, 0.1)  # beyond those two, all is scaled so that the temperature is this
LEAST_RESCALED_WEIGHT = cython.declare(Real, 0.02)  # so that a constraint that has long held is not forgotten

# No one way to run suits all problems. A style is kept while its runs improve, and else the next takes over.
RunStyle = cython.struct(
    skipped=Real,  # the part of the range of coldness, at its hot end, that the run leaves out
    tolerated=Real,  # constraints that may stay violated until late in the run
    uses_guide=Flag,
    uses_weights=Flag,  # where there is no objective to cool; with one, weights are always used
)
STYLE_COUNT = cython.declare(Int, 6)
STYLES = cython.declare(RunStyle[6])
STYLES[0] = RunStyle(skipped=0.15, tolerated=0, uses_guide=True, uses_weights=True)
STYLES[1] = RunStyle(skipped=0.4, tolerated=5, uses_guide=False, uses_weights=False)
STYLES[2] = RunStyle(skipped=0.05, tolerated=0, uses_guide=False, uses_weights=True)
STYLES[3] = RunStyle(skipped=0.25, tolerated=10, uses_guide=True, uses_weights=False)
STYLES[4] = RunStyle(skipped=0.55, tolerated=0, uses_guide=True, uses_weights=True)
STYLES[5] = RunStyle(skipped=0.15, tolerated=5, uses_guide=False, uses_weights=False)


@cython.final
@cython.cclass
class SimulatedAnnealing(WeightedSearch):
    temperature: Real
    coldness: Real
    own_best: Int  # the best objective of its finished runs, or of a solution that it took over

    # The present run.
    style: Int
    run_length: Real  # in work
    progress: Real
    coldness_range: Real  # its planned rise
    is_unweighted: Flag
    run_best: Int

    # The present period.
    period_start: Int  # in work
    period_moves: Int
    uphill_moves: Int  # that were accepted
    was_feasible: Flag
    weight_rate: Real  # by which a violated constraint gains at its end

    # The present window, over which `is_frozen` judges.
    window_end: Real  # in progress
    window_moves: Int
    worsening_moves: Int  # uphill moves that raised the cost of the objective

    def __init__(self, walk: Walk) -> None:
        super().__init__(walk, "annealing")
        self.temperature, self.run_length = FIRST_TEMPERATURE, FIRST_RUN
        self.coldness, self.coldness_range = FIRST_COLDNESS, FIRST_COLDNESS_RANGE
        self.own_best = self.run_best = INT_MAX

    @cython.cfunc
    def search(self, is_first_turn: Flag) -> cython.void:
        if is_first_turn:
            self.prices.objective_weight = self.temperature
            self.prices.fixed_part = FIXED_PART
            self.prices.counts_guide = self.uses_guide
            self.prices.reset(1)
        # A maximum has no cooling to disturb, and its target has just moved below the best solution.
        if self.prices.goal < 0 and self.is_outdone():
            self.walk.load(self.walk.best.values)
            self.own_best = self.walk.best.objective
        self.period_start = self.engine.work
        while self.walk.next_iteration():
            self.try_move()
            self.period_moves += 1
            if self.period_moves == PERIOD:
                self.end_period()

    @cython.cfunc
    def is_outdone(self) -> Flag:
        return self.walk.objective_slot >= 0 and self.walk.best.objective < self.own_best

    @cython.cfunc
    def try_move(self) -> cython.void:
        """The Metropolis rule, with the allowed rise drawn first, so that a chain knows when it may stop."""
        work_before = self.engine.work
        kind = self.move_kinds.draw(self.random)
        reward: Real = 0
        if self.propose(kind, self.draw_suggestion(kind, -1)):
            cost_before: Real = self.objective_cost()
            allowed_rise: Real = -self.temperature * log(1 - self.random.uniform())
            rise: Real = self.attempt(kind, allowed_rise)
            if rise <= allowed_rise:
                self.accept(rise, cost_before)
                reward = min(abs(rise) / self.temperature, MOST_REWARD) + LEAST_REWARD
            else:
                self.engine.undo()
        self.engine.work += 3
        self.move_kinds.record(kind, self.engine.work - work_before + 1, reward)

    @cython.cfunc
    def accept(self, rise: Real, objective_cost_before: Real) -> cython.void:
        self.keep(self.move, rise < 0)
        if rise > NEGLIGIBLE_RISE * self.temperature:
            self.uphill_moves += 1
            if self.objective_cost() > objective_cost_before:
                self.worsening_moves += 1
        if not self.engine.violated.size:
            self.was_feasible = True
            self.run_best = min(self.run_best, self.walk.objective())

    @cython.cfunc
    def objective_cost(self) -> Real:
        """What the objective and its guide cost at the present prices."""
        penalties, goal, guide = self.engine.penalties, self.prices.goal, self.prices.guide
        cost: Real = 0
        if goal >= 0:
            cost += penalties[goal].slope * penalties[goal].total
        if guide >= 0:
            cost += penalties[guide].slope * penalties[guide].total
        return cost

    @cython.cfunc
    def end_period(self) -> cython.void:
        work: Real = self.engine.work - self.period_start
        step: Real = min(work, MOST_PERIOD_WORK) / self.run_length
        self.progress += step
        price_rate: Real = min(MOST_PRICE_RATE, PRICE_DRIFT * step * exp(-min(1.0, self.progress)))
        if self.prices.goal >= 0 and self.walk.best.exists:
            self.balance_objective(price_rate)
            self.cool(step)
        else:
            self.steer_by_uphill_share(max(price_rate, LEAST_STEERING_RATE))
        if not self.is_unweighted:
            self.weight_rate = min(WEIGHT_DRIFT * price_rate, MOST_WEIGHT_RATE)
            self.raise_violated_weights(MOST_RAISED)
        if not LEAST_TEMPERATURE < self.temperature < MOST_TEMPERATURE:
            self.prices.rescale(RESCALED_TEMPERATURE / self.temperature, LEAST_RESCALED_WEIGHT)
            self.temperature = RESCALED_TEMPERATURE
        self.prices.set_objective_weight(self.temperature * exp(self.coldness))
        self.period_start = self.engine.work
        self.period_moves = self.uphill_moves = 0
        self.was_feasible = False

    @cython.cfunc
    def raise_weight(self, penalty: Int) -> cython.void:
        if self.prices.weights[penalty] < MOST_WEIGHT * self.temperature:
            self.prices.set_weight(penalty, (1 + self.weight_rate) * self.prices.weights[penalty])

    @cython.cfunc
    def balance_objective(self, rate: Real) -> cython.void:
        """The objective gains on the constraints while they hold well enough, and else it loses."""
        if not self.engine.constraint_count:
            return
        tolerated: Real = min(STYLES[self.style].tolerated, MOST_TOLERATED_SHARE * self.engine.constraint_count)
        tolerated *= max(0.0, min(1.0, TOLERANCE_SLOPE * (TOLERANCE_END - self.progress)))
        holds: Flag = self.was_feasible or self.engine.violated.size <= tolerated
        self.prices.objective_weight *= 1 + rate if holds else 1 / (1 + rate)

    @cython.cfunc
    def cool(self, step: Real) -> cython.void:
        """Geometric cooling. The coldness at which a run ends is where the next is planned to end."""
        self.is_unweighted = False
        self.coldness += step * self.coldness_range
        run_end = FIRST_RUN_END if self.run_length == FIRST_RUN else LATER_RUN_END
        if self.is_frozen() or self.progress > run_end:
            self.next_run()
            frozen: Real = min(max(self.coldness, LEAST_FROZEN), MOST_FROZEN)
            self.coldness = STYLES[self.style].skipped * frozen
            self.coldness_range = (1 - STYLES[self.style].skipped) * frozen
        self.temperature = self.prices.objective_weight * exp(-self.coldness)

    @cython.cfunc
    def is_frozen(self) -> Flag:
        """Call it once a period. True at the end of a window in which the objective hardly ever got worse."""
        self.window_moves += PERIOD
        least_moves: Int = max(LEAST_WINDOW_MOVES, SWEEPS_PER_WINDOW * self.walk.decision_count)
        if self.progress < self.window_end or self.window_moves < least_moves:
            return False
        is_still: Flag = self.worsening_moves * least_moves < self.window_moves
        self.window_end = self.progress + LEAST_WINDOW_PROGRESS
        self.window_moves = self.worsening_moves = 0
        has_solution: Flag = self.run_best < INT_MAX
        must_finish: Flag = STYLES[self.style].tolerated > 0 and self.progress <= 1  # to mend what it tolerated
        return is_still and has_solution and not must_finish

    @cython.cfunc
    def steer_by_uphill_share(self, rate: Real) -> cython.void:
        """Warm up if the period had fewer uphill moves than planned, and cool down if it had more."""
        if self.progress > 1:
            self.next_run()
            self.is_unweighted = not STYLES[self.style].uses_weights
            if self.is_unweighted:
                self.prices.reset(1)
                self.temperature = FIRST_TEMPERATURE
        planned: Real = FIRST_UPHILL_SHARE * exp(-UPHILL_FALL * self.progress) * PERIOD
        shortfall: Real = max(-1.0, (planned - self.uphill_moves) / max(planned, 1.0))
        self.temperature *= 1 + rate * shortfall

    @cython.cfunc
    def next_run(self) -> cython.void:
        """It starts where this one ended, or from the best solution if another strategy found that."""
        if self.run_best >= self.own_best or STYLES[self.style].skipped > LATE_START:
            self.style = (self.style + 1) % STYLE_COUNT
        self.own_best = min(self.own_best, self.run_best)
        self.run_best = INT_MAX
        if self.is_outdone():
            self.walk.load(self.walk.best.values)
        self.run_length *= 1 + min(1.0, self.progress)
        self.progress, self.window_end = 0, LEAST_WINDOW_PROGRESS
        self.prices.counts_guide = self.uses_guide and STYLES[self.style].uses_guide
