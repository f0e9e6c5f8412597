"""The neighbourhood generators of the classic search, and their two queries.

The numbered moves of a neighbourhood are its generator: other values for a lone variable, swaps for `all_different`,
and so on. The Boolean swap is the one generator that no neighbourhood stands for.
"""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Move
from cython.cimports.fzncc.runtime.neighbourhoods.neighbourhood import Neighbourhood
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.classic.blame import VariableViolations
from cython.cimports.fzncc.runtime.support.native import Flag, IndexSet, Int, Ints, Real

PROBE_LIMIT = cython.declare(Int, 20_000)  # of a query: past this, it is a random sample


class Generators:
    def __init__(self, walk: Walk) -> None:
        self.walk, self.violations = walk, VariableViolations(walk.engine)
        count = walk.decision_count
        self.tabu, self.order = walk.memory.zeros(count), walk.memory.copy(np.arange(count))
        self.candidate, self.best, self.scanned = Move(count), Move(count), IndexSet(count)
        self.booleans = walk.memory.zeros(count)
        for decision in range(count):
            is_alone = walk.owners[decision] == walk.neighbourhood_count - 1
            if is_alone and walk.engine.low[decision] == 0 and walk.engine.high[decision] == 1:
                self.booleans[self.boolean_count] = decision
                self.boolean_count += 1

    def query(self, extended: Flag) -> Flag:
        """Leave the best move of all generators in `best`. False if none has a move."""
        self.ties, self.last_probe = 0, self.walk.probes + PROBE_LIMIT
        self.scanned.clear()
        if self.boolean_count > 1 or not extended:
            self.violations.update()
        if extended:
            self.scan_all()
        else:
            self.scan_most_violated()
        if self.boolean_count > 1:
            self.swap_booleans()
        return self.ties > 0

    def scan_all(self) -> None:
        count = self.walk.decision_count
        for i in range(count):
            if not self.may_probe():
                break
            drawn = i + self.walk.random.below(count - i)
            self.order[i], self.order[drawn] = self.order[drawn], self.order[i]
            self.scan(self.order[i])

    def scan_most_violated(self) -> None:
        count = self.walk.neighbourhood_count
        offset = self.walk.random.below(count)
        for i in range(count):
            if not self.may_probe():
                break
            generator = cython.cast(Neighbourhood, self.walk.neighbourhoods[(offset + i) % count])
            decision = self.most_violated(generator.decisions, generator.decision_count)
            if decision >= 0:
                self.scan(decision)

    def scan(self, decision: Int) -> None:
        self.walk.engine.work += 1
        if not self.is_free(decision):
            return
        generator = cython.cast(Neighbourhood, self.walk.owner(decision))
        for number in range(generator.move_count(decision)):
            self.candidate.clear()
            if not self.walk.running():
                return
            if generator.numbered_move(self.candidate, decision, number) and not self.is_scanned_swap():
                work = self.walk.engine.work
                self.consider()
                generator.work += self.walk.engine.work - work
        self.scanned.add(decision)

    def is_scanned_swap(self) -> Flag:
        """Has this query seen the candidate already, from its other end?"""
        if self.candidate.size != 2 or not self.scanned.has(self.candidate.decisions[1]):
            return False
        decisions, values = self.candidate.decisions, self.candidate.values
        return values[0] == self.walk.values[decisions[1]] and values[1] == self.walk.values[decisions[0]]

    def swap_booleans(self) -> None:
        decision = self.most_violated(self.booleans, self.boolean_count)
        if decision < 0:
            return
        value, offset = self.walk.values[decision], self.walk.random.below(self.boolean_count)
        self.last_probe = self.walk.probes + PROBE_LIMIT
        for i in range(self.boolean_count):
            other = self.booleans[(offset + i) % self.boolean_count]
            if not self.may_probe():
                break
            if self.walk.values[other] != value:
                self.candidate.clear()
                self.candidate.add(decision, 1 - value)
                self.candidate.add(other, value)
                self.consider()

    def most_violated(self, decisions: Ints, count: Int) -> Int:
        """A random one of those that are not tabu and have the highest violation, or -1."""
        chosen: Int = -1
        found: Int = 0
        highest: Real = -1
        self.walk.engine.work += count // 4
        for i in range(count):
            amount = self.violations.amounts[decisions[i]]
            if amount >= highest and self.is_free(decisions[i]):
                found, highest = found + 1 if amount == highest else 1, amount
                if self.walk.random.below(found) == 0:
                    chosen = decisions[i]
        return chosen

    def consider(self) -> None:
        change = self.walk.probe(self.candidate)
        if not self.ties or change < self.best_change:
            self.ties, self.best_change = 0, change
        if change == self.best_change:
            self.ties += 1
            if self.walk.random.below(self.ties) == 0:
                self.best.copy_from(self.candidate)
