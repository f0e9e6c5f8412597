"""Tabu search with constraint weighting, in three styles. When one makes no more progress, the next takes over.

- The breakout method makes the best move unless it is uphill. At a local minimum the violated constraints gain weight.
- Strategic oscillation always moves. It takes the objective below the best at the least damage to the constraints,
  and then mends one constraint at a time. What stays violated gains weight.
- Unweighted tabu search makes the best move, uphill or not, and relies on a longer tenure.

The rise of a move is how much it raises the priced penalties, so a move with a negative rise is downhill.
"""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Move
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.tabu import (
    BREAKOUT,
    OSCILLATION,
    STYLE_COUNT,
    TABLE_SIZE,
    UNWEIGHTED,
    cell_of,
    rounding,
)
from cython.cimports.fzncc.runtime.strategies.general.weighted import WeightedSearch
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Flag, Int, Real
from cython.cimports.fzncc.runtime.support.sampling import sampled_member

# The tenure, in iterations: for so long a decision may not return to a value that it left.
LEAST_TENURE = cython.declare(Int, 2)  # short, since it is the weights that lead out of a local minimum
TENURE_SPREAD = cython.declare(Int, 4)  # a random part below this, against cycles of a fixed length
UNWEIGHTED_TENURE_SPREAD = cython.declare(Int, 8)  # a further random part, where no weights help
MOST_TENURE_FOR_VIOLATIONS = cython.declare(Int, 100)  # there each violated constraint adds 1 too, as in TabuCol

# Weights, where a constraint starts at 1 and gains 1 at a time.
MOST_RAISED = cython.declare(Int, 64)  # penalties in one iteration; more would cost more than choosing the move
FIRST_OBJECTIVE_WEIGHT = cython.declare(Real, 0.5)  # below a constraint's, so that a solution comes first
OBJECTIVE_WEIGHT_RISE = cython.declare(Real, 1)  # at a local minimum that is a solution; as a constraint's
OBJECTIVE_WEIGHT_RISE_WITH_PARTS = cython.declare(Real, 0.2)  # less, since a surcharge is added as well
SURCHARGE_RISE = cython.declare(Real, 0.5)  # times a part's cost: two of them double it
SURCHARGE_DAMPING = cython.declare(Real, 2)  # added to a surcharge in the utility, so a costly part gets several
SHRUNK_WEIGHT = cython.declare(Real, 4)  # the highest after a shrink: a few rises can outweigh what was learnt before

# When the styles change.
FIRST_PATIENCE = cython.declare(Int, 2_000_000)  # work, about one turn; it doubles with each round of the styles
SUCCESS_FACTOR = cython.declare(Int, 3)  # times the patience, for the style that found the last solution
PARTS_FACTOR = cython.declare(
    Int, 8
)  # times the patience for breakout, the only style that weighs an objective's parts
RETURN_PERIOD = cython.declare(Int, 2)  # style changes between returns to the best solution; the others roam further
RESTART_PERIOD = cython.declare(Int, 4)  # style changes between random restarts, so that each style gets one in turn
SHRINK_PERIOD = cython.declare(Int, 6)  # style changes, or two rounds; high weights hardly respond to another rise


class TabuSearch(WeightedSearch):
    """A subclass finds the moves, in `consider_moves`."""

    def __init__(self, walk: Walk) -> None:
        super().__init__(walk, "tabu")
        self.chosen = Move(walk.decision_count)
        self.forbidden_until = self.memory.zeros(TABLE_SIZE)
        self.changed_at = self.memory.zeros(walk.decision_count)
        self.patience, self.fewest_violated = FIRST_PATIENCE, INT_MAX

    def search(self, is_first_turn: Flag) -> None:
        """A later turn goes on from where the last ended, unless another strategy has improved the best solution."""
        if is_first_turn:
            self.begin()
        elif self.walk.best.version != self.known_version and self.walk.objective_slot >= 0:
            self.walk.load(self.walk.best.values)
        self.known_version = self.walk.best.version
        self.refresh()
        while self.walk.next_iteration():
            self.iteration += 1
            work_before = self.engine.work
            if self.style == BREAKOUT:
                self.breakout_step()
            elif self.style == OSCILLATION:
                self.oscillation_step()
            else:
                self.unweighted_step()
            self.idle_work += self.engine.work - work_before
            self.review_progress()

    def begin(self) -> None:
        """At the start of the first turn."""
        self.prices.objective_weight = FIRST_OBJECTIVE_WEIGHT
        self.prices.counts_guide = self.uses_guide
        self.prices.reset(1)

    def review_progress(self) -> None:
        """Progress is a new solution, or before the first one, fewer violated constraints."""
        if self.walk.best.version != self.known_version:
            self.known_version = self.walk.best.version
            self.successful_style = self.style
            self.idle_work = 0
        elif self.engine.violated.size < self.fewest_violated and not self.walk.best.exists:
            self.fewest_violated = self.engine.violated.size
            self.idle_work = 0
        elif self.idle_work > self.patience * self.patience_factor():
            self.next_style()

    def patience_factor(self) -> Int:
        if self.prices.part_count:
            return PARTS_FACTOR if self.style == BREAKOUT else 1
        return SUCCESS_FACTOR if self.style == self.successful_style else 1

    def next_style(self) -> None:
        self.style_changes += 1
        self.style = self.style_changes % STYLE_COUNT
        self.idle_work, self.fewest_violated = 0, INT_MAX
        if self.style == BREAKOUT:
            self.patience *= 2
        if not self.walk.best.exists:
            if self.style_changes % RESTART_PERIOD == 0:
                self.walk.randomise()
        elif self.walk.objective_slot >= 0 and self.style_changes % RETURN_PERIOD == 1:
            self.walk.load(self.walk.best.values)
        self.prices.is_uniform = self.style == UNWEIGHTED
        if self.style_changes % SHRINK_PERIOD == 0 or self.prices.part_count:
            self.prices.shrink(SHRUNK_WEIGHT)
        self.prices.install()
        self.refresh()

    def breakout_step(self) -> None:
        """At a local minimum that violates nothing, it is the objective that gains weight."""
        prices = self.prices
        if self.find_move(-1) and self.chosen_rise < rounding():
            self.make_chosen()
            if self.chosen_rise < -rounding():
                return
        visited = self.raise_violated_weights(MOST_RAISED)
        self.engine.work += visited
        if prices.goal < 0 or self.engine.violated.size or not self.uses_weights:
            return
        if prices.part_count:
            self.surcharge_part()
        if self.engine.constraint_count:
            rise = OBJECTIVE_WEIGHT_RISE_WITH_PARTS if prices.part_count else OBJECTIVE_WEIGHT_RISE
            prices.set_objective_weight(prices.objective_weight + rise)

    def surcharge_part(self) -> None:
        """Guided local search: surcharge the part of the objective that costs the most for the surcharge it has."""
        unmet, prices = self.engine.unmet_goals, self.prices
        chosen: Int = -1
        highest_utility: Real = 0
        for i in range(min(unmet.size, MOST_RAISED)):
            penalty = sampled_member(self.random, unmet, i, MOST_RAISED)
            if prices.is_part(penalty):
                part = penalty - prices.first_part
                utility: Real = self.engine.violation(penalty) / (SURCHARGE_DAMPING + prices.surcharges[part])
                if utility > highest_utility:
                    chosen, highest_utility = part, utility
        if chosen >= 0:
            prices.set_surcharge(chosen, prices.surcharges[chosen] + SURCHARGE_RISE)

    def oscillation_step(self) -> None:
        if self.lower_objective():
            return
        if self.find_move(self.draw_penalty()):
            self.make_chosen()
        visited = self.raise_violated_weights(MOST_RAISED)
        self.engine.work += visited

    def unweighted_step(self) -> None:
        if not self.lower_objective() and self.find_move(-1):
            self.make_chosen()

    def lower_objective(self) -> Flag:
        """If the objective is no better than the best, lower it at the least damage. Returns whether it moved.

        That damage is, from then on, the price of the objective.
        """
        if self.prices.goal < 0 or self.walk.objective() < self.objective_to_beat:
            return False
        self.by_ratio = True
        is_found = self.find_move(self.prices.goal)
        self.by_ratio = False
        if not is_found:
            return False
        self.make_chosen()
        if self.chosen_rise > rounding():
            self.prices.set_objective_weight(self.chosen_rise * self.prices.scales.objective_step)
        return True

    def find_move(self, penalty: Int) -> Flag:
        """Put in `chosen` the best move for this penalty, or given -1, for all that are violated. False if none."""
        self.has_chosen = False
        self.consider_moves(penalty)
        return self.has_chosen

    def consider_moves(self, penalty: Int) -> None:
        """Go through moves that are not tabu. Where one `beats_chosen`, copy it to `chosen` and call `note_chosen`."""

    def make_chosen(self) -> None:
        """Make the move, and forbid the values that it leaves."""
        move = self.chosen
        tenure = LEAST_TENURE + self.random.below(TENURE_SPREAD)
        if self.style == UNWEIGHTED:
            tenure += self.random.below(UNWEIGHTED_TENURE_SPREAD)
            tenure += min(self.engine.violated.size, MOST_TENURE_FOR_VIOLATIONS)
        for i in range(move.size):
            decision = move.decisions[i]
            self.forbidden_until[cell_of(decision, self.values[decision])] = self.iteration + tenure
            self.changed_at[decision] = self.iteration
        self.engine.apply(move)
        self.keep(move, self.chosen_rise < 0)

    def raise_weight(self, penalty: Int) -> None:
        self.prices.raise_weight(penalty, 1)

    def refresh(self) -> None:
        """Called when the assignment or the prices have changed, other than by `make_chosen` and `raise_weight`."""
