"""Ruin and recreate under simulated annealing, for routes with capacities, time windows and optional visits.

A limit may be passed at a price that adapts. While the engine disagrees with the tables, it judges each candidate that
the tables do not rule out.
"""

import cython
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.routes.sisr.fleet import Fleet
from cython.cimports.fzncc.runtime.strategies.routes.sisr.parameters import (
    BLIND_ODDS,
    BLINK_RATE,
    CHECK_PERIOD,
    COOLING,
    CYCLE_GROWTH,
    FIRST_CYCLE,
    FIRST_PEAK_PRICE,
    FIRST_TEMPERATURE,
    GREATEST_PRICE,
    LEAST_PRICE,
    LONGEST_CYCLE,
    MEAN_REMOVED,
    NOISY_ODDS,
    PEAK_PRICE_GROWTH,
    PRICE_FALL,
    PRICE_PERIOD,
    PRICE_RISE,
    SAVING_DECAY,
    UNWRITTEN_VIOLATION,
)
from cython.cimports.fzncc.runtime.strategies.routes.sisr.recreate import Recreate
from cython.cimports.fzncc.runtime.strategies.routes.sisr.ruin import remove_strings
from cython.cimports.fzncc.runtime.strategies.routes.sisr.side_constraints import SideConstraints
from cython.cimports.fzncc.runtime.strategies.routes.specialist import RouteSpecialist
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, Real
from cython.cimports.libc.math import log, pow

from fzncc.runtime.strategies.routes.problem import RouteProblem


@cython.final
@cython.cclass
class RuinAndRecreate(RouteSpecialist):
    fleet: Fleet
    recreate: Recreate
    peaks: Ints
    peak_count: Int
    cycle_length: Int  # in iterations; 0 before the first cycle
    iteration: Int  # within the cycle

    # What the engine says of the present tour beyond the tables:
    side_constraints: SideConstraints
    side_cost: Real
    is_unwritten: Flag  # the tables allow it, but the decisions cannot hold it
    greatest_saving: Real  # of the side cost by one change, lately
    violation_price: Real
    times_violated: Int  # iterations with some violation, since its price was last adjusted

    def __init__(self, walk: Walk, problem: RouteProblem) -> None:
        super().__init__(walk, "routes", problem)
        self.fleet = Fleet(problem)
        self.recreate = Recreate(problem, self.fleet, self.random)
        self.peaks, self.peak_count = self.memory.view(problem.peaks), len(problem.peaks)
        self.side_constraints, self.violation_price = SideConstraints(self.engine), self.typical_change

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def take_turn(self) -> cython.int:
        self.begin_turn()
        if self.cycle_length:
            self.check()
        while self.walk.next_iteration():
            if self.iteration == self.cycle_length:
                self.begin_cycle()
            elif self.doubt:
                self.iterate_with_engine()
            else:
                self.iterate_in_tables()
            self.adapt_prices()
            if self.has_peaks and self.walk.best.exists and self.walk.best.objective <= self.target:
                self.lower_target()
            self.engine.work += self.fleet.work
            self.fleet.work = 0
        return 0

    @cython.cfunc
    def begin_cycle(self) -> cython.void:
        """Start from the best solution, or the first time from routes that are built greedily."""
        is_tour = self.begin_from_best()
        if not self.cycle_length:
            self.build_routes()
        elif self.walk.best.exists and is_tour:
            self.fleet.load(self.successors)
        customers = self.fleet.customer_count
        grown = cython.cast(Int, self.cycle_length * CYCLE_GROWTH)
        self.cycle_length = max(FIRST_CYCLE * customers, min(grown, LONGEST_CYCLE * customers))
        self.iteration = 0
        self.check()

    @cython.cfunc
    def build_routes(self) -> cython.void:
        """Insert all customers into empty routes."""
        fleet = self.fleet
        for node in range(self.size):
            self.successors[node] = node
        for i in range(fleet.depot_count):
            self.successors[fleet.depots[i]] = fleet.depots[(i + 1) % fleet.depot_count]
        fleet.load(self.successors)
        for i in range(fleet.customer_count):
            fleet.waiting.push(fleet.customers[i])
        self.recreate.insert_waiting(0)
        fleet.keep()

    @cython.cfunc
    def lower_target(self) -> cython.void:
        """Tighten the limit that stands for the objective, so that any tour within the limits is a better solution."""
        self.target = self.walk.best.objective - 1
        for i in range(self.peak_count):
            self.fleet.tighten_first_limit(self.peaks[i], self.target)
        self.copy_tour()
        self.fleet.load(self.successors)

    @cython.cfunc
    def copy_tour(self) -> cython.void:
        for node in range(self.size):
            self.successors[node] = self.fleet.successors[node]
        self.fares = self.fleet.rules.fares

    @cython.cfunc
    def check(self) -> cython.void:
        """Have the engine look at the fleet's tour, which is to be the present one."""
        self.copy_tour()
        is_feasible = self.fleet.is_feasible()
        is_taken = self.submit(is_feasible)
        if is_taken:
            self.side_constraints.judge(is_feasible)
        self.adopt(is_taken, is_feasible)

    @cython.cfunc
    def adopt(self, is_taken: Flag, is_feasible: Flag) -> cython.void:
        """The last judged tour becomes the present one."""
        self.is_unwritten = is_feasible and not is_taken
        if is_taken:
            self.side_cost = cython.cast(Real, self.unexplained) * self.cost_scale
            self.side_constraints.keep()
            self.keep_other_decisions()

    @cython.cfunc
    def violation(self) -> Real:
        return UNWRITTEN_VIOLATION if self.is_unwritten else self.side_constraints.present()

    @cython.cfunc
    def progress(self) -> Real:
        """From 0 to 1 over a cycle."""
        return cython.cast(Real, self.iteration) / self.cycle_length

    @cython.cfunc
    def draw_allowance(self) -> Real:
        """By how much the next candidate may be worse: the Metropolis rule, drawn before the candidate is made."""
        temperature = FIRST_TEMPERATURE * self.typical_change * pow(COOLING, self.progress())
        self.iteration += 1
        return -temperature * log(1 - self.random.uniform())

    @cython.cfunc
    def iterate_in_tables(self) -> cython.void:
        fleet = self.fleet
        threshold = fleet.penalised_cost() + self.draw_allowance()
        remove_strings(fleet, self.random, MEAN_REMOVED)
        self.recreate.insert_waiting(BLINK_RATE)
        is_best: Flag = fleet.is_feasible() and self.would_improve(fleet.cost)
        if is_best or fleet.penalised_cost() <= threshold:
            fleet.keep()
        else:
            fleet.undo()
        if is_best or self.iteration % CHECK_PERIOD == 0:
            self.check()

    @cython.cfunc
    def iterate_with_engine(self) -> cython.void:
        """The tables propose, and reject what no saving on the side could make up for. The engine prices the rest."""
        fleet, violation = self.fleet, self.violation()
        threshold = fleet.penalised_cost() + self.draw_allowance()
        is_noisy: Flag = not self.random.below(NOISY_ODDS)
        remove_strings(
            fleet, self.random, 1 + self.random.below(1 + self.random.below(MEAN_REMOVED)) if is_noisy else MEAN_REMOVED
        )
        self.recreate.insert_waiting(self.random.uniform() if is_noisy else BLINK_RATE)
        excess = fleet.penalised_cost() - threshold
        is_hopeless: Flag = excess > self.violation_price * violation + self.greatest_saving
        if (is_hopeless and self.random.below(BLIND_ODDS)) or not self.judge_candidate(excess, violation):
            fleet.undo()
        else:
            fleet.keep()

    @cython.cfunc
    def judge_candidate(self, excess: Real, present_violation: Real) -> Flag:
        """Adopt the fleet's tour if what it saves on the side makes up for its excess over the threshold."""
        self.copy_tour()
        is_feasible = self.fleet.is_feasible()
        is_taken = self.submit(is_feasible)
        violation = UNWRITTEN_VIOLATION if is_feasible else present_violation
        saving: Real = 0
        if is_taken:
            if self.mender.other_count and is_feasible:
                self.mender.polish()
                self.unexplained = 0 if self.has_peaks else self.objective_beyond_tables()
            violation = self.side_constraints.judge(is_feasible)
            saving = self.side_cost - cython.cast(Real, self.unexplained) * self.cost_scale
            self.greatest_saving = max(saving, self.greatest_saving * SAVING_DECAY)
        if excess > saving + self.violation_price * (present_violation - violation):
            return False
        self.adopt(is_taken, is_feasible)
        return True

    @cython.cfunc
    def adapt_prices(self) -> cython.void:
        limits, limit_count = self.fleet.limits, self.fleet.limit_count
        for number in range(limit_count):
            limits[number].times_exceeded += limits[number].excess > 0
        rules = self.fleet.rules
        rules.times_broken += rules.broken > 0
        self.times_violated += self.is_unwritten or self.side_constraints.of_present.size > 0
        if self.iteration % PRICE_PERIOD:
            return
        for number in range(limit_count):
            limits[number].price = self.adapted(limits[number].price, limits[number].times_exceeded)
            limits[number].times_exceeded = 0
        if self.has_peaks:
            greatest = self.cost_scale * FIRST_PEAK_PRICE * pow(PEAK_PRICE_GROWTH, self.progress())
            limits[0].price = min(limits[0].price, greatest)
        if rules.exist:
            rules.price, rules.times_broken = self.adapted(rules.price, rules.times_broken), 0
        if self.doubt:
            self.violation_price = self.adapted(self.violation_price, self.times_violated)
            self.side_constraints.stress()
        self.times_violated = 0

    @cython.cfunc
    def adapted(self, price: Real, times_exceeded: Int) -> Real:
        price *= PRICE_RISE if 2 * times_exceeded > PRICE_PERIOD else PRICE_FALL
        return max(LEAST_PRICE * self.typical_change, min(price, GREATEST_PRICE * self.typical_change))
