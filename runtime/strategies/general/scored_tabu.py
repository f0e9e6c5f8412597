"""Tabu search that reads each move's effect off a table, where the constraints are sums and clauses of decisions."""

import cython
from cython.cimports.fzncc.runtime.neighbourhoods.neighbourhood import Neighbourhood
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.scores import Scores
from cython.cimports.fzncc.runtime.strategies.general.tabu import Tabu
from cython.cimports.fzncc.runtime.support.native import Flag, IndexSet, Int, Ints, Real
from cython.cimports.fzncc.runtime.support.ranges import contains

from fzncc.runtime.strategies.general.flatness import objective_coefficients, weighed_rows

# Lowering a maximum, such as a number of colours, is a series of conflicts to resolve, which this does fastest.
MAXIMUM_SHARE = 8
MOST_ROWS = cython.declare(Int, 48)  # looked at in one iteration
MOST_TERMS = cython.declare(Int, 400)
COSTLY_DRAWS = cython.declare(Int, 100)
GREEDY_WORK = cython.declare(Int, 30_000_000)


@cython.final
@cython.cclass
class ScoredTabu(Tabu):
    scores: Scores
    costs: cython.p_double  # each decision's coefficient in the objective
    costly: IndexSet  # the decisions that could lower the objective
    lowest: Ints  # of each decision, the values that the goals leave it
    highest: Ints
    seen_at: Ints
    target: Int  # as the scores know it

    def __init__(self, walk: Walk) -> None:
        super().__init__(walk)
        program, count = walk.program, walk.decision_count
        self.scores, self.costly = Scores(self.engine, weighed_rows(program)), IndexSet(count)
        self.lowest, self.highest = self.memory.zeros(count), self.memory.zeros(count)
        self.seen_at, self.costs = self.memory.zeros(count), self.memory.reals(count)
        if self.scores.row_count < self.engine.penalty_count and (costs := objective_coefficients(program)) is not None:
            for decision, coefficient in enumerate(costs.tolist()):
                self.costs[decision] = coefficient
        self.share = MAXIMUM_SHARE if self.scores.row_count > self.engine.constraint_count else 1

    @cython.cfunc
    def begin(self) -> cython.void:
        """Start greedily: make the move that mends the most for what it costs, as long as one mends anything."""
        Tabu.begin(self)
        self.refresh()
        end = self.engine.work + GREEDY_WORK
        while self.engine.violated.size and self.engine.work < end and self.walk.running():
            self.has_chosen = False
            for decision in range(self.walk.decision_count):
                self.consider_greedily(decision)
            self.engine.work += self.scores.table_size // 4
            if not self.has_chosen:
                break
            self.make()

    @cython.cfunc
    @cython.inline
    def consider_greedily(self, decision: Int) -> cython.void:
        low, now, scores = self.engine.low[decision], self.values[decision], self.scores.of(decision)
        for value in range(low, self.engine.high[decision] + 1):
            rise: Real = scores[value - low] - scores[now - low]
            if rise < -1e-9:
                rise /= max(self.costs[decision] * (value - now), 1e-3)
                if (not self.has_chosen or rise < self.least_rise - 1e-9) and self.allows(decision, value):
                    self.take(rise, decision, value)

    @cython.cfunc
    def refresh(self) -> cython.void:
        self.scores.rebuild()
        self.target = self.values[self.walk.target_slot]
        for decision in range(self.walk.decision_count):
            self.lowest[decision], self.highest[decision] = self.engine.low[decision], self.engine.high[decision]
            self.note_cost(decision)
        for row in range(self.engine.constraint_count, self.scores.row_count):
            self.narrow_by(row)

    @cython.cfunc
    def narrow_by(self, goal: Int) -> cython.void:
        """A goal on one decision is never worth breaking."""
        rows, first = self.scores.rows, self.scores.rows.starts[goal]
        if rows.starts[goal + 1] - first == 2:
            decision, coefficient = rows.slots[first], rows.coefficients[first]
            limit = self.values[decision] - self.engine.penalties[goal].total // coefficient
            if coefficient > 0:
                self.highest[decision] = min(self.highest[decision], limit)
            else:
                self.lowest[decision] = max(self.lowest[decision], limit)

    @cython.cfunc
    def note_cost(self, decision: Int) -> cython.void:
        cheapest = self.engine.low[decision] if self.costs[decision] > 0 else self.engine.high[decision]
        if self.costs[decision] and self.values[decision] != cheapest:
            self.costly.add(decision)
        else:
            self.costly.discard(decision)

    @cython.cfunc
    def choose(self, penalty: Int) -> cython.void:
        violated = self.engine.violated
        if penalty >= self.scores.row_count:
            self.consider_costly()
        elif penalty >= 0:
            self.consider_row(penalty)
        else:
            self.consider_rows(violated)
            self.consider_rows(self.engine.unmet_goals)
            if not violated.size or self.walk.objective() >= self.aim:
                self.consider_costly()

    @cython.cfunc
    def consider_costly(self) -> cython.void:
        costly = self.costly
        for i in range(min(costly.size, COSTLY_DRAWS)):
            self.consider(costly.items[i if costly.size <= COSTLY_DRAWS else self.random.below(costly.size)])

    @cython.cfunc
    def consider_rows(self, rows: IndexSet) -> cython.void:
        for i in range(min(rows.size, MOST_ROWS)):
            row = rows.items[i if rows.size <= MOST_ROWS else self.random.below(rows.size)]
            if row < self.scores.row_count:
                self.consider_row(row)

    @cython.cfunc
    def consider_row(self, row: Int) -> cython.void:
        first = self.scores.rows.starts[row]
        length = self.scores.rows.starts[row + 1] - first
        for i in range(min(length, MOST_TERMS)):
            decision = self.scores.rows.slots[first + (i if length <= MOST_TERMS else self.random.below(length))]
            if decision < self.walk.decision_count and self.seen_at[decision] != self.now:
                self.seen_at[decision] = self.now
                self.consider(decision)

    @cython.cfunc
    def consider(self, decision: Int) -> cython.void:
        """Of equal values, each is as likely."""
        low, now, scores = self.engine.low[decision], self.values[decision], self.scores.of(decision)
        cost: Real = self.costs[decision]
        price: Real = cost * self.engine.penalties[self.prices.goal].slope if cost else 0
        ties: Int = 1
        for value in range(self.lowest[decision], self.highest[decision] + 1):
            rise: Real = scores[value - low] - scores[now - low]
            if not self.by_ratio:
                rise += price * (value - now)
            elif cost * (value - now) < 0:
                rise /= cost * (now - value)
            else:
                continue
            if (self.has_chosen and rise > self.least_rise + 1e-9) or value == now or self.is_tabu(decision, value):
                continue
            if self.is_better(rise, decision):
                ties = 1
            elif self.chosen.decisions[0] == decision:
                ties += 1
            else:
                continue
            if (ties == 1 or self.random.below(ties) == 0) and self.allows(decision, value):
                self.take(rise, decision, value)
        self.engine.work += 1 + (self.highest[decision] - self.lowest[decision]) // 6

    @cython.cfunc
    def allows(self, decision: Int, value: Int) -> Flag:
        domain = cython.cast(Neighbourhood, self.walk.owner(decision)).domain(decision)
        return domain.length == 2 or contains(domain, value)

    @cython.cfunc
    def take(self, rise: Real, decision: Int, value: Int) -> cython.void:
        self.prefer(rise, decision)
        self.chosen.clear()
        self.chosen.add(decision, value)

    @cython.cfunc
    def make(self) -> cython.void:
        decision = self.chosen.decisions[0]
        self.scores.shift(decision, self.chosen.values[0])
        self.walk.probes += 1
        Tabu.make(self)
        self.note_cost(decision)
        if self.values[self.walk.target_slot] != self.target:
            self.refresh()

    @cython.cfunc
    def raise_weight(self, penalty: Int) -> cython.void:
        before = self.engine.penalties[penalty]
        Tabu.raise_weight(self, penalty)
        rise = self.engine.penalties[penalty]
        rise.base, rise.slope = rise.base - before.base, rise.slope - before.slope
        self.scores.add_row(penalty, rise, -1)
