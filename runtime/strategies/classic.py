"""The tabu search of chapter 3 of Björdal's thesis (Uppsala, 2014): its two phases and its restarts."""

import cython
from cython.cimports.fzncc.runtime.native import Flag, Int, Real
from cython.cimports.fzncc.runtime.neighbourhood import Neighbourhood
from cython.cimports.fzncc.runtime.strategies.classic_generators import Generators
from cython.cimports.fzncc.runtime.strategies.classic_rules import Tenure, Weighting
from cython.cimports.fzncc.runtime.strategy import Strategy
from cython.cimports.fzncc.runtime.walk import Walk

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
    violation: Real
    local_violation: Real  # the best local minimum has two parts, since the weights change
    local_objective: Real
    least_violation: Real  # since the last restart
    idle_rounds: Int  # of the tenure, since that fell
    last_news: Int  # the work at the last restart or global minimum

    def __init__(self, walk: Walk) -> None:
        super().__init__(walk, "classic")
        self.tenure, self.weighting = Tenure(walk.decision_count), Weighting()
        self.generators = Generators(walk, self.weighting)

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def take_turn(self) -> cython.int:
        for penalty in range(self.engine.penalty_count):
            self.engine.penalties[penalty].base = 0
            self.engine.penalties[penalty].slope = penalty < self.engine.constraint_count
        self.begin()
        while self.walk.next_iteration():
            if not self.optimising and self.walk.objective_slot >= 0 and self.walk.best.exists:
                self.optimising, self.last_news = True, self.engine.work
                self.weighting.activate()
                self.discard_local_minimum()
            self.iterate()
        return 0

    @cython.cfunc
    def begin(self) -> cython.void:
        self.violation = 0
        for i in range(self.engine.violated.size):
            self.violation += self.engine.violation(self.engine.violated.items[i])
        self.least_violation, self.idle_rounds, self.last_news = self.violation, 0, self.engine.work
        self.extended = True
        self.discard_local_minimum()

    @cython.cfunc
    def discard_local_minimum(self) -> cython.void:
        self.local_violation, self.local_objective = self.violation, self.walk.objective()

    @cython.cfunc
    def iterate(self) -> cython.void:
        best_objective = self.walk.best.objective
        if self.generators.query(self.extended or self.optimising) and not self.walk.stopped:
            self.make_best_move()
        objective: Real = self.walk.objective()
        is_global: Flag = self.optimising and self.walk.best.objective < best_objective
        fell: Flag = (
            self.weighting.weighted(self.violation - self.local_violation, objective - self.local_objective) < 0
        )
        self.extended = not fell
        if is_global:
            self.last_news = self.engine.work
        if self.violation < self.least_violation:
            self.least_violation, self.idle_rounds = self.violation, 0
        if self.optimising:
            self.weighting.sample(self.violation, objective)
        if fell or is_global:
            self.discard_local_minimum()
            self.tenure.lower(is_global)
        elif self.tenure.stall():
            self.end_round()

    @cython.cfunc
    def make_best_move(self) -> cython.void:
        move = self.generators.best
        self.violation += self.engine.apply(move)
        self.walk.keep(move)
        if not self.engine.violated.size:
            self.violation = 0  # sums of huge violations round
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


KINDS = {"classic": Classic}
