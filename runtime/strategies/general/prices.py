"""Constraint weighting: one strategy's weights, and the prices of the engine's penalties that follow from them."""

import cython
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.scales import scales_of
from cython.cimports.fzncc.runtime.support.native import Int, Real

UNIT_INERTIA = cython.declare(Real, 0.9)  # the part of a unit that one update keeps: it averages about ten violations


class Prices:
    """A violation of one unit costs the weight: a fixed part for being violated at all, and the rest in proportion.

    With a weight of 2, a fixed part of 0.3 and a unit of 10, a violation of 5 costs `2 * (0.3 + 0.7 * 5 / 10)`.
    Each strategy has its own prices. It calls `install` when its turn begins, and `release` when it ends.
    """

    def __init__(self, walk: Walk, fixed_part: float) -> None:
        program, memory = walk.program, walk.memory
        self.engine, self.scales, self.fixed_part = walk.engine, scales_of(walk), fixed_part
        self.guide = program.guide
        self.first_part, self.part_count = program.goal_end, program.part_count
        self.surcharges = memory.reals(self.part_count)
        if program.goal_end == program.constraint_count + 1:
            self.goal = self.weighted_count = program.constraint_count
        else:
            self.goal, self.weighted_count = -1, program.goal_end
        self.weights, self.units = memory.reals(self.weighted_count), memory.reals(self.weighted_count)
        for penalty in range(self.weighted_count):
            self.units[penalty] = self.scales.steps[penalty]

    def reset(self, weight: Real) -> None:
        """Give all weighted penalties this weight, and install the prices."""
        for penalty in range(self.weighted_count):
            self.weights[penalty] = weight
        self.install()

    def install(self) -> None:
        """Write all prices into the engine."""
        for penalty in range(self.weighted_count):
            self.set_weight(penalty, self.weights[penalty])
        self.set_objective_weight(self.objective_weight)
        for part in range(self.part_count):
            self.set_surcharge(part, self.surcharges[part])
        self.engine.work += self.weighted_count // 2

    def release(self) -> None:
        """Restore what other strategies expect: each constraint and goal costs its violation, and the rest nothing."""
        for penalty in range(self.engine.penalty_count):
            self.engine.penalties[penalty].base = 0
            self.engine.penalties[penalty].slope = 1 if penalty < self.first_part else 0

    def set_weight(self, penalty: Int, weight: Real) -> None:
        self.weights[penalty] = weight
        counted: Real = 1 if self.is_uniform else weight
        self.engine.penalties[penalty].base = counted * self.fixed_part
        self.engine.penalties[penalty].slope = counted * (1 - self.fixed_part) / self.units[penalty]

    def raise_weight(self, penalty: Int, rise: Real) -> None:
        """The unit also moves towards the present violation, since random moves on a wide domain overstate it."""
        violation: Real = min(cython.cast(Real, self.engine.violation(penalty)), self.scales.steps[penalty])
        self.units[penalty] = UNIT_INERTIA * self.units[penalty] + (1 - UNIT_INERTIA) * violation
        self.set_weight(penalty, self.weights[penalty] + rise)

    def set_surcharge(self, part: Int, multiple: Real) -> None:
        """Charge for a part of the objective so many times more, besides what it costs within the objective."""
        self.surcharges[part] = multiple
        self.engine.penalties[self.first_part + part].slope = multiple * self.engine.penalties[self.goal].slope

    def set_objective_weight(self, weight: Real) -> None:
        """The guide, if it counts, has the same weight."""
        self.objective_weight = weight
        if self.goal >= 0:
            self.engine.penalties[self.goal].slope = weight / self.scales.objective_step
        if self.guide >= 0:
            self.engine.penalties[self.guide].slope = weight / self.scales.steps[self.guide] if self.counts_guide else 0

    def rescale(self, factor: Real, least: Real) -> None:
        """Multiply all weights by a factor, but let no penalty's fall below the least."""
        for penalty in range(self.weighted_count):
            self.weights[penalty] = max(least, factor * self.weights[penalty])
        self.objective_weight *= factor
        self.install()

    def shrink(self, most: Real) -> None:
        """Bring the weights into 1..most in their order, and drop the surcharges. `install` must follow."""
        highest: Real = 2  # at least, so that the divisor below is not zero
        for penalty in range(self.weighted_count):
            highest = max(highest, self.weights[penalty])
        for penalty in range(self.weighted_count):
            self.weights[penalty] = 1 + (most - 1) * (self.weights[penalty] - 1) / (highest - 1)
        for part in range(self.part_count):
            self.surcharges[part] = 0
        self.objective_weight = min(self.objective_weight * most / highest, most)
