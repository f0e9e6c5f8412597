"""Annealing, in runs of growing length. The objective cools on a schedule; each constraint finds its own price."""

import os

import cython
from cython.cimports.fzncc.runtime.native import Flag, IndexSet, Int, Real
from cython.cimports.fzncc.runtime.strategies.weighted import Weighted
from cython.cimports.fzncc.runtime.walk import Walk
from cython.cimports.libc.math import exp, log

MOST_RAISED = cython.declare(Int, 256)


def knob(name, default):
    return float(os.environ.get(name, default))


@cython.final
@cython.cclass
class Annealing(Weighted):
    temperature: Real
    hottest: Real  # logarithms of the objective's weight over the temperature
    coldest: Real
    run_length: Real
    run_work: Real
    runs: Int
    period: Int
    tried: Int
    uphill: Int
    period_start: Int
    was_feasible: Flag
    rate: Real
    cooling: Real
    frozen: Real
    trace: Flag

    def __init__(self, walk: Walk) -> None:
        super().__init__(walk, "annealing")
        self.period = max(200, walk.decision_count // 2)
        self.rate, self.cooling, self.frozen = knob("RATE", 0.1), knob("COOL", 0.3), knob("FROZEN", 0.01)
        self.trace = knob("TRACE", 0) > 0

    @cython.cfunc
    def search(self) -> cython.void:
        if not self.started:
            scales = self.prices.scales
            self.temperature, self.run_length = 1, 2e6
            self.hottest, self.coldest = 0, log(8 * scales.objective_step / scales.least_objective_step)
            self.prices.objective_weight = 1
            self.prices.guide_share = 1 if self.uses_guide else 0
            self.prices.reset(4)
        self.period_start = self.engine.work
        while self.walk.next_iteration():
            self.try_move()
            self.tried += 1
            if self.tried == self.period:
                self.end_period()

    @cython.cfunc
    def try_move(self) -> cython.void:
        kind, work = self.mixer.draw(), self.engine.work
        if self.propose(kind, self.draw_wish(kind)):
            allowed = -self.temperature * log(1 - self.random.uniform())
            rise = self.attempt(kind, allowed)
            if rise <= allowed:
                self.keep(self.move, rise < 0)
                self.uphill += 1 if rise > 1e-9 * self.temperature else 0
                self.was_feasible |= self.engine.violated.size == 0
                self.mixer.reward(kind, min(abs(rise) / self.temperature, 3.0) + 0.02)
            else:
                self.engine.undo()
        self.engine.work += 3
        self.mixer.charge(kind, self.engine.work - work)

    @cython.cfunc
    def end_period(self) -> cython.void:
        self.run_work += self.engine.work - self.period_start
        if self.run_work > self.run_length:
            self.run_work, self.run_length = 0, 2 * self.run_length
        progress = self.run_work / self.run_length
        if self.uses_weights:
            self.raise_among(self.engine.violated)
            if self.prices.goal < 0:
                self.raise_among(self.engine.unmet)
            if self.prices.goal >= 0 and self.was_feasible:
                self.temperature *= 1 + self.rate * self.cooling
            elif self.uphill < self.frozen * self.tried * (1 - progress):
                self.temperature *= 1 + self.rate * self.cooling
        if self.temperature > 100:
            self.prices.rescale(1 / self.temperature, 0.1)
            self.temperature = 1
        self.prices.weigh_objective(self.temperature * exp(self.hottest + progress * (self.coldest - self.hottest)))
        self.tried, self.uphill, self.was_feasible, self.period_start = 0, 0, False, self.engine.work

    @cython.cfunc
    def raise_among(self, penalties: IndexSet) -> cython.void:
        for i in range(min(penalties.size, MOST_RAISED)):
            penalty = penalties.items[i if penalties.size <= MOST_RAISED else self.random.below(penalties.size)]
            if penalty < self.prices.weighed_count and self.prices.weights[penalty] < 1e9 * self.temperature:
                self.prices.raise_weight(penalty, self.rate * (self.prices.weights[penalty] + self.temperature))


KINDS = {"annealing": Annealing}
