"""Ruin and recreate under simulated annealing, for routes with capacities, time windows and optional visits.

A limit may be passed at a price that adapts. Once the engine has contradicted the tables, it judges every candidate.
"""

import cython
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.routes.sisr.fleet import Fleet
from cython.cimports.fzncc.runtime.strategies.routes.sisr.parameters import (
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
    PEAK_PRICE_GROWTH,
    PRICE_FALL,
    PRICE_PERIOD,
    PRICE_RISE,
)
from cython.cimports.fzncc.runtime.strategies.routes.sisr.recreate import Recreate
from cython.cimports.fzncc.runtime.strategies.routes.sisr.ruin import remove_strings
from cython.cimports.fzncc.runtime.strategies.routes.specialist import RouteSpecialist
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, Real
from cython.cimports.libc.math import INFINITY, log, pow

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

    # Of the present tour, as the engine judged it:
    objective: Real
    violation: Real
    violation_price: Real
    times_violated: Int  # iterations with some violation, since its price was last adjusted

    def __init__(self, walk: Walk, problem: RouteProblem) -> None:
        super().__init__(walk, "routes", problem)
        self.fleet = Fleet(problem)
        self.recreate = Recreate(problem, self.fleet, self.random)
        self.peaks, self.peak_count = self.memory.view(problem.peaks), len(problem.peaks)
        self.violation_price = self.typical_change

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def take_turn(self) -> cython.int:
        self.begin_turn()
        if self.cycle_length:
            self.check()
        while self.walk.next_iteration():
            if self.iteration == self.cycle_length:
                self.begin_cycle()
            elif self.is_contradicted:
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
        self.count_cycle()
        if not self.cycle_length:
            self.build_routes()
        elif self.walk.best.exists:
            self.read_tour(self.walk.best.values)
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
    def copy_tour(self) -> Flag:
        """Copy the fleet's tour to `successors`, and return whether that changed them."""
        differs: Flag = False
        for node in range(self.size):
            differs |= self.successors[node] != self.fleet.successors[node]
            self.successors[node] = self.fleet.successors[node]
        return differs

    @cython.cfunc
    def check(self) -> cython.void:
        """Have the engine look at the present tour."""
        self.copy_tour()
        self.submit(self.fleet.is_feasible())
        if self.is_contradicted:
            self.judge()

    @cython.cfunc
    def judge(self) -> cython.void:
        """Set `objective` and `violation` to what the engine says of the tour in `successors`."""
        self.objective, self.violation = INFINITY, 1
        if self.hand_over():
            self.objective, self.violation = cython.cast(Real, self.walk.objective()) * self.cost_scale, 0
            for i in range(self.engine.violated.size):
                self.violation += 1 + log(self.engine.violation(self.engine.violated.items[i]))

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
        if is_best or self.iteration % CHECK_PERIOD == 0:
            self.check()
        if is_best or self.is_contradicted or fleet.penalised_cost() <= threshold:
            fleet.keep()
        else:
            fleet.undo()

    @cython.cfunc
    def iterate_with_engine(self) -> cython.void:
        """The changes are smaller and noisier, since the cheapest place may be one that the tables are wrong about."""
        objective, violation, allowance = self.objective, self.violation, self.draw_allowance()
        self.copy_tour()
        remove_strings(self.fleet, self.random, 1 + self.random.below(1 + self.random.below(MEAN_REMOVED)))
        self.recreate.insert_waiting(self.random.uniform() if self.random.below(2) else BLINK_RATE)
        if self.copy_tour():
            self.judge()
        rise = self.objective - objective + self.violation_price * (self.violation - violation)
        if rise <= allowance or objective == INFINITY:
            self.fleet.keep()
        else:
            self.fleet.undo()
            self.objective, self.violation = objective, violation

    @cython.cfunc
    def adapt_prices(self) -> cython.void:
        limits, limit_count = self.fleet.limits, self.fleet.limit_count
        for number in range(limit_count):
            limits[number].times_exceeded += limits[number].excess > 0
        self.times_violated += self.violation > 0
        if self.iteration % PRICE_PERIOD:
            return
        for number in range(limit_count):
            limits[number].price = self.adapted(limits[number].price, limits[number].times_exceeded)
            limits[number].times_exceeded = 0
        if self.has_peaks:
            greatest = self.cost_scale * FIRST_PEAK_PRICE * pow(PEAK_PRICE_GROWTH, self.progress())
            limits[0].price = min(limits[0].price, greatest)
        self.violation_price = self.adapted(self.violation_price, self.times_violated)
        self.times_violated = 0

    @cython.cfunc
    def adapted(self, price: Real, times_exceeded: Int) -> Real:
        price *= PRICE_RISE if 2 * times_exceeded > PRICE_PERIOD else PRICE_FALL
        return max(LEAST_PRICE * self.typical_change, min(price, GREATEST_PRICE * self.typical_change))
