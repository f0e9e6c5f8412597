"""Weighs the violations that a specialist's tables do not account for.

A constraint is taken for a side constraint once the engine has found it violated on a tour that the tables allow. The
others have their price in the tables already.
"""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.support.native import Flag, Real, Stack
from cython.cimports.libc.math import log

WEIGHT_RISE = cython.declare(Real, 1.05)  # for a constraint that is violated at the end of a period of the prices
GREATEST_WEIGHT = cython.declare(Real, 30)  # the common price does the rest, and can also fall again


class SideConstraints:
    def __init__(self, engine: Engine) -> None:
        self.engine, self.weights = engine, engine.memory.reals(engine.constraint_count)
        self.of_candidate, self.candidate_sizes = Stack(), engine.memory.reals(engine.constraint_count)
        self.of_present, self.present_sizes = Stack(), engine.memory.reals(engine.constraint_count)

    def judge(self, is_feasible: Flag) -> Real:
        """The weighted violation of the engine's state. A size counts by its logarithm, since its unit is unknown."""
        violated = self.engine.violated
        total: Real = 0
        self.of_candidate.size = 0
        for i in range(violated.size):
            constraint = violated.items[i]
            if is_feasible and not self.weights[constraint]:
                self.weights[constraint] = 1
            if self.weights[constraint]:
                self.of_candidate.push(constraint)
                self.candidate_sizes[constraint] = 1 + log(self.engine.violation(constraint))
                total += self.weights[constraint] * self.candidate_sizes[constraint]
        return total

    def keep(self) -> None:
        """The last judged tour becomes the present one."""
        self.of_present.size = 0
        for i in range(self.of_candidate.size):
            constraint = self.of_candidate.items[i]
            self.of_present.push(constraint)
            self.present_sizes[constraint] = self.candidate_sizes[constraint]

    def present(self) -> Real:
        total: Real = 0
        for i in range(self.of_present.size):
            total += self.weights[self.of_present.items[i]] * self.present_sizes[self.of_present.items[i]]
        return total

    def stress(self) -> None:
        """Those that stay violated gain weight, so that the search gives up others to mend them."""
        for i in range(self.of_present.size):
            constraint = self.of_present.items[i]
            self.weights[constraint] = min(GREATEST_WEIGHT, self.weights[constraint] * WEIGHT_RISE)
