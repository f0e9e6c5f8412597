"""The tabu search of chapter 3 of Björdal's thesis (Uppsala, 2014): its two phases and its restarts."""

import cython
from cython.cimports.fzncc.runtime.neighbourhoods.neighbourhood import Neighbourhood
from cython.cimports.fzncc.runtime.portfolio.strategy import Strategy
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.classic.generators import Generators
from cython.cimports.fzncc.runtime.strategies.classic.rules import Tenure, Weighting
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Flag, IndexSet, Int, Real

ROUNDS_BEFORE_RESTART = cython.declare(Int, 5)
SHORTEST_RUN = cython.declare(Int, 10**9)  # work, of about 10 s: stands for the thesis's time limit


@cython.final
@cython.cclass
class Classic(Strategy):
    tenure: Tenure
    weighting: Weighting
    generators: Generators
    optimising: Flag  # the second phase
    extended: Flag  # which query is next
    goals: Int  # how many; more than one are the terms of a maximum
    guide: Int  # a penalty that only the default search uses, or -1
    violation: Real
    objective: Real
    local_violation: Real  # the best local minimum has two parts, since the weights change
    local_objective: Real
    least_violation: Real  # since the last restart
    idle_rounds: Int  # of the tenure, since that fell
    last_news: Int  # the work at the last restart or global minimum

    def __init__(self, walk: Walk) -> None:
        super().__init__(walk, "classic")
        self.tenure, self.weighting, self.generators = Tenure(walk.decision_count), Weighting(), Generators(walk)
        self.guide = walk.program.guide
        self.goals = self.engine.penalty_count - self.engine.constraint_count - (self.guide >= 0)

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def take_turn(self) -> cython.int:
        self.install_weights()
        self.begin()
        while self.walk.next_iteration():
            if not self.optimising and self.walk.objective_slot >= 0 and self.walk.best.exists:
                self.optimising = True
                self.weighting.activate()
                self.install_weights()
                self.begin()
            self.iterate()
        return 0

    @cython.cfunc
    def install_weights(self) -> cython.void:
        """With these prices, a probe gives the change of the weighted sum."""
        self.engine.work += self.engine.penalty_count // 4
        for number in range(self.engine.penalty_count):
            penalty = self.engine.penalties + number
            penalty.base, penalty.slope = 0, self.weighting.violation_weight
            if number >= self.engine.constraint_count:
                penalty.slope = 0 if number == self.guide else self.weighting.objective_weight

    @cython.cfunc
    def begin(self) -> cython.void:
        self.retarget()
        self.least_violation, self.idle_rounds, self.extended = self.violation, 0, True
        self.discard_local_minimum()

    @cython.cfunc
    def retarget(self) -> cython.void:
        """A maximum is flat under most moves, so what counts is how far its terms are from beating the best."""
        self.walk.set_target(self.walk.best.objective - 1 if self.optimising and self.goals > 1 else -INT_MAX)
        self.last_news = self.engine.work
        self.measure()

    @cython.cfunc
    def measure(self) -> cython.void:
        self.violation, self.objective = self.total(self.engine.violated), self.walk.objective()
        if self.optimising and self.goals > 1:
            self.objective = self.values[self.walk.target_slot] + self.total(self.engine.unmet_goals)

    @cython.cfunc
    def total(self, penalties: IndexSet) -> Real:
        amount: Real = 0
        self.engine.work += penalties.size // 4
        for i in range(penalties.size):
            if penalties.items[i] != self.guide:
                amount += self.engine.violation(penalties.items[i])
        return amount

    @cython.cfunc
    def discard_local_minimum(self) -> cython.void:
        self.local_violation, self.local_objective = self.violation, self.objective

    @cython.cfunc
    def iterate(self) -> cython.void:
        best_objective = self.walk.best.objective
        if self.generators.query(self.extended or self.optimising) and not self.walk.stopped:
            self.make_best_move()
        is_global: Flag = self.optimising and self.walk.best.objective < best_objective
        if is_global:
            self.retarget()
        if self.violation < self.least_violation:
            self.least_violation, self.idle_rounds = self.violation, 0
        rise = self.weighting.weighted(self.violation - self.local_violation, self.objective - self.local_objective)
        self.extended = rise >= 0
        if self.optimising and self.weighting.sample(self.violation, self.objective):
            self.install_weights()
        if rise < 0 or is_global:
            self.discard_local_minimum()
            self.tenure.lower(is_global)
        elif self.tenure.stall():
            self.end_round()

    @cython.cfunc
    def make_best_move(self) -> cython.void:
        move = self.generators.best
        self.walk.make(move)
        self.measure()
        cython.cast(Neighbourhood, self.walk.owner(move.decisions[0])).improvements += self.generators.best_change < 0
        for i in range(move.size):
            tenure = min(self.tenure.value + self.random.below(self.tenure.increment + 1), self.tenure.maximum)
            self.generators.tabu[move.decisions[i]] = self.walk.iterations + tenure

    @cython.cfunc
    def end_round(self) -> cython.void:
        """The tenure has reached its maximum."""
        self.discard_local_minimum()
        self.idle_rounds += 1
        if self.optimising:
            if self.engine.work - self.last_news <= max(SHORTEST_RUN, self.engine.work) // 4:
                return
        elif self.idle_rounds < ROUNDS_BEFORE_RESTART:
            return
        self.walk.randomise()
        self.begin()
