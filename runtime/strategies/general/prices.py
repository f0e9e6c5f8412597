"""One strategy's weights, and the prices of the penalties that follow from them."""

import cython
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.scales import scales_of
from cython.cimports.fzncc.runtime.support.native import Int, Real

UNIT_INERTIA = cython.declare(Real, 0.9)


class Prices:
    """A violation of one unit costs the weight: a fixed part for being violated at all, the rest in proportion."""

    def __init__(self, walk: Walk, fixed_part: float) -> None:
        engine = self.engine = walk.engine
        self.scales, self.guide, self.fixed_part = scales_of(walk), walk.program.guide, fixed_part
        self.weighed_count = self.first_part = walk.program.goal_end
        self.part_count, self.surcharges = walk.program.part_count, walk.memory.reals(walk.program.part_count)
        self.goal = -1
        if self.weighed_count == engine.constraint_count + 1:
            self.goal = self.weighed_count = engine.constraint_count
        self.weights, self.units = walk.memory.reals(self.weighed_count), walk.memory.reals(self.weighed_count)
        for penalty in range(self.weighed_count):
            self.units[penalty] = self.scales.steps[penalty]

    def reset(self, weight: Real) -> None:
        for penalty in range(self.weighed_count):
            self.weights[penalty] = weight
        self.install()

    def install(self) -> None:
        """At the start of a turn."""
        for penalty in range(self.weighed_count):
            self.set_weight(penalty, self.weights[penalty])
        self.weigh_objective(self.objective_weight)
        for part in range(self.part_count):
            self.surcharge(part, self.surcharges[part])
        self.engine.work += self.weighed_count // 2

    def release(self) -> None:
        """At the end of a turn: the others expect each constraint and goal to cost its violation, the rest nothing."""
        for penalty in range(self.engine.penalty_count):
            self.engine.penalties[penalty].base = 0
            self.engine.penalties[penalty].slope = 1 if penalty < self.first_part else 0

    def set_weight(self, penalty: Int, weight: Real) -> None:
        self.weights[penalty] = weight
        weight = 1 if self.is_uniform else weight
        self.engine.penalties[penalty].base = weight * self.fixed_part
        self.engine.penalties[penalty].slope = weight * (1 - self.fixed_part) / self.units[penalty]

    def raise_weight(self, penalty: Int, rise: Real) -> None:
        """The unit follows the violations that are met, since random moves on a wide domain overstate it."""
        met: Real = min(cython.cast(Real, self.engine.violation(penalty)), self.scales.steps[penalty])
        self.units[penalty] = UNIT_INERTIA * self.units[penalty] + (1 - UNIT_INERTIA) * met
        self.set_weight(penalty, self.weights[penalty] + rise)

    def surcharge(self, part: Int, multiple: Real) -> None:
        self.surcharges[part] = multiple
        self.engine.penalties[self.first_part + part].slope = multiple * self.engine.penalties[self.goal].slope

    def weigh_objective(self, weight: Real) -> None:
        self.objective_weight = weight
        if self.goal >= 0:
            self.engine.penalties[self.goal].slope = weight / self.scales.objective_step
        if self.guide >= 0:
            self.engine.penalties[self.guide].slope = self.guide_share * weight / self.scales.steps[self.guide]

    def rescale(self, factor: Real, least: Real) -> None:
        for penalty in range(self.weighed_count):
            self.weights[penalty] = max(least, factor * self.weights[penalty])
        self.objective_weight *= factor
        self.install()

    def shrink(self, most: Real) -> None:
        """Bring the weights into 1..most, in their order."""
        highest: Real = 2
        for penalty in range(self.weighed_count):
            highest = max(highest, self.weights[penalty])
        for penalty in range(self.weighed_count):
            self.weights[penalty] = 1 + (most - 1) * (self.weights[penalty] - 1) / (highest - 1)
        for part in range(self.part_count):
            self.surcharges[part] = 0
        self.objective_weight = min(self.objective_weight * most / highest, most)
