"""Ruin and recreate under annealing, for routes with capacities, time windows and optional visits.

A limit may be passed at a price that adapts. Where the model has more to it than the structure says, the engine
judges every candidate.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.routes.fleet import Fleet
from cython.cimports.fzncc.runtime.strategies.routes.route_search import RouteSearch
from cython.cimports.fzncc.runtime.strategies.routes.ruin import Ruin
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, Real
from cython.cimports.libc.math import INFINITY, log, pow

from fzncc.runtime.program import Call
from fzncc.runtime.strategies.routes.route_problem import RouteProblem, is_searchable, read_problem
from fzncc.runtime.strategies.routes.tour import TourSearch

MEAN_REMOVED = cython.declare(Int, 10)
BLINK = cython.declare(Real, 0.01)
WARMEST = cython.declare(Real, 0.8)  # of a typical change
COOLING = cython.declare(Real, 0.03)  # over one cycle
FIRST_CYCLE = cython.declare(Int, 30)  # iterations for a customer
LONGEST_CYCLE = cython.declare(Int, 20_000)
CHECK_PERIOD = cython.declare(Int, 256)  # so that the engine also sees tours that are not the best
PRICE_PERIOD = cython.declare(Int, 64)
PEAK_PRICE = cython.declare(Real, 3)  # and so many times more in each quarter of a cycle
FEWEST_FOR_3_OPT = 8


@cython.final
@cython.cclass
class RuinAndRecreate(RouteSearch):
    fleet: Fleet
    ruin: Ruin
    depots: Ints
    depot_count: Int
    peaks: Ints
    peak_count: Int
    cycle_length: Int
    step: Int  # within the cycle
    times_over: Ints  # for each limit, and last for the engine's constraints: iterations of this period in excess
    violation_price: Real
    objective: Real  # of the present tour, as the engine judged it
    violation: Real

    def __init__(self, walk: Walk, problem: RouteProblem) -> None:
        super().__init__(walk, "routes", problem)
        self.fleet = Fleet(problem, self.typical_change)
        self.ruin = Ruin(problem, self.fleet, self.random)
        self.depots, self.depot_count = self.memory.view(problem.depots), len(problem.depots)
        self.peaks, self.peak_count = self.memory.view(problem.peaks), len(problem.peaks)
        self.times_over, self.violation_price = self.memory.zeros(self.fleet.limit_count + 1), self.typical_change

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def take_turn(self) -> cython.int:
        self.begin_turn()
        if self.cycle_length:
            self.check()
        while self.walk.next_iteration():
            if self.step == self.cycle_length:
                self.begin_cycle()
            elif self.is_mistaken:
                self.try_judged()
            else:
                self.try_alone()
            self.adapt_prices()
            if self.has_peaks and self.walk.best.exists and self.walk.best.objective <= self.target:
                self.aim_lower()
            self.engine.work += self.fleet.work
            self.fleet.work = 0
        return 0

    @cython.cfunc
    def begin_cycle(self) -> cython.void:
        """From the best solution, or at first from routes that are built greedily. Each is longer than the last."""
        self.count_cycle()
        if self.walk.best.exists and self.cycle_length:
            self.read_tour(self.walk.best.values)
            self.fleet.load(self.after)
        elif not self.cycle_length:
            self.construct()
        count = self.ruin.customer_count
        self.cycle_length = max(FIRST_CYCLE * count, min(self.cycle_length * 3 // 2, LONGEST_CYCLE * count))
        self.step = 0
        self.check()

    @cython.cfunc
    def aim_lower(self) -> cython.void:
        """So any tour within the limits is a better solution."""
        self.target = self.walk.best.objective - 1
        for i in range(self.peak_count):
            self.fleet.lower_first_limit(self.peaks[i], self.target)
        self.copy_tour()
        self.fleet.load(self.after)

    @cython.cfunc
    def construct(self) -> cython.void:
        for node in range(self.size):
            self.after[node] = node
        for i in range(self.depot_count):
            self.after[self.depots[i]] = self.depots[(i + 1) % self.depot_count]
        self.fleet.load(self.after)
        for i in range(self.ruin.customer_count):
            self.ruin.waiting.push(self.ruin.customers[i])
        self.ruin.recreate(0)
        self.fleet.keep()

    @cython.cfunc
    def copy_tour(self) -> Flag:
        """Returns whether it differs from the last one copied."""
        differs: Flag = False
        for node in range(self.size):
            differs |= self.after[node] != self.fleet.after[node]
            self.after[node] = self.fleet.after[node]
        return differs

    @cython.cfunc
    def is_feasible(self) -> Flag:
        return self.fleet.total < self.forbidden // 2 and self.fleet.is_within_limits()

    @cython.cfunc
    def check(self) -> cython.void:
        """Have the engine look at the present tour."""
        self.copy_tour()
        self.submit(self.is_feasible())
        if self.is_mistaken:
            self.judge()

    @cython.cfunc
    def judge(self) -> cython.void:
        self.objective, self.violation = INFINITY, 1
        if self.hand_over():
            self.objective, self.violation = cython.cast(Real, self.walk.objective()) * self.weight, 0
            for i in range(self.engine.violated.size):
                self.violation += 1 + log(self.engine.violation(self.engine.violated.items[i]))

    @cython.cfunc
    def allowance(self) -> Real:
        """By how much the next candidate may be worse."""
        warmth = WARMEST * self.typical_change * pow(COOLING, cython.cast(Real, self.step) / self.cycle_length)
        self.step += 1
        return -warmth * log(1 - self.random.uniform())

    @cython.cfunc
    def try_alone(self) -> cython.void:
        threshold = self.fleet.energy() + self.allowance()
        self.ruin.remove_strings(MEAN_REMOVED)
        self.ruin.recreate(BLINK)
        is_best: Flag = self.is_feasible() and self.would_improve(self.fleet.total)
        if is_best or self.step % CHECK_PERIOD == 0:
            self.check()
        if is_best or self.is_mistaken or self.fleet.energy() <= threshold:
            self.fleet.keep()
        else:
            self.fleet.undo()

    @cython.cfunc
    def try_judged(self) -> cython.void:
        """Smaller and noisier changes, since the cheapest place may be one that the structure is wrong about."""
        objective, violation, allowance = self.objective, self.violation, self.allowance()
        self.copy_tour()
        self.ruin.remove_strings(1 + self.random.below(1 + self.random.below(MEAN_REMOVED)))
        self.ruin.recreate(self.random.uniform() if self.random.below(2) else BLINK)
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
        fleet, count = self.fleet, self.fleet.limit_count
        for limit in range(count):
            self.times_over[limit] += fleet.excess[limit] > 0
        self.times_over[count] += self.violation > 0
        if self.step % PRICE_PERIOD == 0:
            for limit in range(count):
                fleet.prices[limit] = self.adapted(fleet.prices[limit], limit)
            if self.has_peaks:  # that limit is nearly always passed, and a high price would freeze it early
                fleet.prices[0] = min(
                    fleet.prices[0], self.weight * pow(PEAK_PRICE, 1 + 4.0 * self.step / self.cycle_length)
                )
            self.violation_price = self.adapted(self.violation_price, count)

    @cython.cfunc
    def adapted(self, price: Real, number: Int) -> Real:
        """Aims at tours that are within a limit half of the time."""
        price *= 1.15 if 2 * self.times_over[number] > PRICE_PERIOD else 0.9
        self.times_over[number] = 0
        return max(1e-6 * self.typical_change, min(price, 1e3 * self.typical_change))


def specialists(walk: Walk, call: Call) -> list[Any]:
    if not is_searchable(walk.program, call):
        return []
    problem = read_problem(walk.program, call)
    if not (problem.guide[np.ix_(problem.depots, problem.customers)] < problem.forbidden).any():
        return []
    general = RuinAndRecreate(walk, problem)
    is_plain = (
        len(problem.depots) == 1
        and not len(problem.steps) + len(problem.ties)
        and problem.guide.diagonal().min() == problem.forbidden
    )
    return [TourSearch(walk, problem, general) if is_plain and len(problem.values) >= FEWEST_FOR_3_OPT else general]
