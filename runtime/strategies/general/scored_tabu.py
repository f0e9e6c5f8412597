"""Tabu search that reads each move's effect off a `ScoreTable`, as TabuCol and weighted SAT solvers do.

A move changes one decision. It is for programs whose constraints are sums and clauses of the decisions themselves.
"""

import cython
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.domains import is_in_domain
from cython.cimports.fzncc.runtime.strategies.general.score_table import ScoreTable
from cython.cimports.fzncc.runtime.strategies.general.tabu import TabuSearch, rounding
from cython.cimports.fzncc.runtime.support.native import Flag, IndexSet, Int, Ints, Real, Reals
from cython.cimports.fzncc.runtime.support.sampling import one_in, sampled_member

from fzncc.runtime.strategies.general.scorable import objective_coefficients, scored_row_count

# An iteration looks at a sample where there are more than these, so that its cost does not grow with the model.
MOST_ROWS = cython.declare(Int, 48)  # violated penalties
MOST_TERMS = cython.declare(Int, 400)  # decisions of one penalty
MOST_COSTLY = cython.declare(Int, 100)  # decisions that could lower the objective

GREEDY_WORK = cython.declare(Int, 30_000_000)  # about 0.3 s for the greedy start, each step of which reads all scores
LEAST_COST = cython.declare(Real, 1e-3)  # of a greedy step, in the objective's units, so that a free one comes first


@cython.final
@cython.cclass
class ScoredTabuSearch(TabuSearch):
    scores: ScoreTable
    costs: Reals  # each decision's coefficient in the objective
    costly: IndexSet  # the decisions that could lower the objective
    lowest: Ints  # of each decision, the values that the goals leave it
    highest: Ints
    seen_at: Ints  # of each decision, the last iteration that looked at it
    target: Int  # as the scores know it

    def __init__(self, walk: Walk) -> None:
        super().__init__(walk)
        program, count = walk.program, walk.decision_count
        self.scores, self.costly = ScoreTable(self.engine, scored_row_count(program)), IndexSet(count)
        self.lowest, self.highest = self.memory.zeros(count), self.memory.zeros(count)
        self.seen_at, self.costs = self.memory.zeros(count), self.memory.reals(count)
        has_linear_objective = self.scores.row_count < self.engine.penalty_count
        if has_linear_objective and (costs := objective_coefficients(program)) is not None:
            for decision, coefficient in enumerate(costs.tolist()):
                self.costs[decision] = coefficient

    @cython.cfunc
    def begin(self) -> cython.void:
        """Start greedily: make the move that mends the most for what it costs, as long as one mends anything."""
        TabuSearch.begin(self)
        self.refresh()
        end = self.engine.work + GREEDY_WORK
        while self.engine.violated.size and self.engine.work < end and self.walk.running():
            self.has_chosen = False
            for decision in range(self.walk.decision_count):
                self.consider_greedily(decision)
            self.engine.work += self.scores.cell_count // 4
            if not self.has_chosen:
                break
            self.make_chosen()

    @cython.cfunc
    @cython.inline
    def consider_greedily(self, decision: Int) -> cython.void:
        low, present, scores = self.engine.low[decision], self.values[decision], self.scores.of(decision)
        for value in range(low, self.engine.high[decision] + 1):
            rise: Real = scores[value - low] - scores[present - low]
            if rise < -rounding():
                rise /= max(self.costs[decision] * (value - present), LEAST_COST)
                is_best: Flag = not self.has_chosen or rise < self.chosen_rise - rounding()
                if is_best and is_in_domain(self.walk, decision, value):
                    self.choose(rise, decision, value)

    @cython.cfunc
    def refresh(self) -> cython.void:
        self.scores.rebuild()
        self.target = self.values[self.walk.target_slot]
        for decision in range(self.walk.decision_count):
            self.lowest[decision], self.highest[decision] = self.engine.low[decision], self.engine.high[decision]
            self.note_cost(decision)
        for goal in range(self.engine.constraint_count, self.scores.row_count):
            self.narrow_by(goal)

    @cython.cfunc
    def narrow_by(self, goal: Int) -> cython.void:
        """A goal whose terms are one decision and the target is never worth breaking, so it acts as a bound."""
        rows = self.scores.rows
        first = rows.starts[goal]
        if rows.starts[goal + 1] - first != 2:
            return
        decision, coefficient = rows.slots[first], rows.coefficients[first]
        limit = self.values[decision] - self.engine.penalties[goal].total // coefficient
        if coefficient > 0:
            self.highest[decision] = min(self.highest[decision], limit)
        else:
            self.lowest[decision] = max(self.lowest[decision], limit)

    @cython.cfunc
    def note_cost(self, decision: Int) -> cython.void:
        """Bring the decision's membership of `costly` up to date."""
        cheapest = self.engine.low[decision] if self.costs[decision] > 0 else self.engine.high[decision]
        if self.costs[decision] and self.values[decision] != cheapest:
            self.costly.add(decision)
        else:
            self.costly.discard(decision)

    @cython.cfunc
    def consider_moves(self, penalty: Int) -> cython.void:
        if penalty >= self.scores.row_count:  # the goal for the whole objective
            self.consider_costly()
        elif penalty >= 0:
            self.consider_row(penalty)
        else:
            self.consider_rows(self.engine.violated)
            self.consider_rows(self.engine.unmet_goals)
            if not self.engine.violated.size or self.walk.objective() >= self.objective_to_beat:
                self.consider_costly()

    @cython.cfunc
    def consider_costly(self) -> cython.void:
        for i in range(min(self.costly.size, MOST_COSTLY)):
            self.consider(sampled_member(self.random, self.costly, i, MOST_COSTLY))

    @cython.cfunc
    def consider_rows(self, rows: IndexSet) -> cython.void:
        for i in range(min(rows.size, MOST_ROWS)):
            row = sampled_member(self.random, rows, i, MOST_ROWS)
            if row < self.scores.row_count:
                self.consider_row(row)

    @cython.cfunc
    def consider_row(self, row: Int) -> cython.void:
        first = self.scores.rows.starts[row]
        length = self.scores.rows.starts[row + 1] - first
        for i in range(min(length, MOST_TERMS)):
            place = i if length <= MOST_TERMS else self.random.below(length)
            decision = self.scores.rows.slots[first + place]
            if decision < self.walk.decision_count and self.seen_at[decision] != self.iteration:
                self.seen_at[decision] = self.iteration
                self.consider(decision)

    @cython.cfunc
    def consider(self, decision: Int) -> cython.void:
        """Go through the decision's other values. Of those that are equally good, each is as likely to be chosen."""
        low, present, scores = self.engine.low[decision], self.values[decision], self.scores.of(decision)
        cost: Real = self.costs[decision]
        price: Real = cost * self.engine.penalties[self.prices.goal].slope if cost else 0
        ties: Int = 1
        for value in range(self.lowest[decision], self.highest[decision] + 1):
            rise: Real = scores[value - low] - scores[present - low]
            if not self.by_ratio:
                rise += price * (value - present)
            elif cost * (value - present) < 0:
                rise /= cost * (present - value)
            else:
                continue
            if self.has_chosen and rise > self.chosen_rise + rounding():
                continue
            if value == present or self.is_tabu(decision, value):
                continue
            if self.beats_chosen(rise, decision):
                ties = 1
            elif self.chosen.decisions[0] == decision:
                ties += 1
            else:
                continue
            if (ties == 1 or one_in(self.random, ties)) and is_in_domain(self.walk, decision, value):
                self.choose(rise, decision, value)
        self.engine.work += 1 + (self.highest[decision] - self.lowest[decision]) // 6

    @cython.cfunc
    def choose(self, rise: Real, decision: Int, value: Int) -> cython.void:
        self.note_chosen(rise, decision)
        self.chosen.clear()
        self.chosen.add(decision, value)

    @cython.cfunc
    def make_chosen(self) -> cython.void:
        decision = self.chosen.decisions[0]
        self.scores.before_change(decision, self.chosen.values[0])
        self.walk.probes += 1
        TabuSearch.make_chosen(self)
        self.note_cost(decision)
        if self.values[self.walk.target_slot] != self.target:
            self.refresh()

    @cython.cfunc
    def raise_weight(self, penalty: Int) -> cython.void:
        """The scores are linear in a price, so the row is added once more at the difference of the prices."""
        before = self.engine.penalties[penalty]
        TabuSearch.raise_weight(self, penalty)
        difference = self.engine.penalties[penalty]
        difference.base -= before.base
        difference.slope -= before.slope
        self.scores.add_row(penalty, difference, -1)
