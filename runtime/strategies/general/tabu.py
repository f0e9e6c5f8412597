"""Weighted tabu search, in three styles that take over from each other when one makes no more progress.

Breakout makes the best move unless it is uphill, and raises the weights of what is violated where none is downhill.
Seesaw always moves: it takes the objective below the best at the least damage, then mends one constraint at a time.
Unweighted makes the best move, uphill or not, and relies on a longer tenure.
"""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Move
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.tabu import (
    BREAKOUT,
    SEESAW,
    STYLES,
    TABLE_SIZE,
    UNWEIGHTED,
    cell_of,
)
from cython.cimports.fzncc.runtime.strategies.general.weighted import Weighted
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Flag, IndexSet, Int, Real

MOST_RAISED = cython.declare(Int, 64)
FIRST_PATIENCE = cython.declare(Int, 2_000_000)
TENURE_SPREAD = cython.declare(Int, 4)
SURCHARGE_STEP = cython.declare(Real, 0.5)
SURCHARGE_DAMPING = cython.declare(Real, 2)
NOTHING = cython.declare(Real, 1e-9)


class Tabu(Weighted):
    """A subclass finds the moves."""

    def __init__(self, walk: Walk) -> None:
        super().__init__(walk, "tabu")
        self.chosen = Move(walk.decision_count)
        self.forbidden_until, self.changed_at = self.memory.zeros(TABLE_SIZE), self.memory.zeros(walk.decision_count)
        self.patience, self.fewest_violated = FIRST_PATIENCE, INT_MAX

    def search(self) -> None:
        if not self.started:
            self.begin()
        elif self.walk.best.version != self.known_version and self.walk.objective_slot >= 0:
            self.walk.load(self.walk.best.values)
        self.known_version = self.walk.best.version
        self.refresh()
        while self.walk.next_iteration():
            self.now += 1
            work = self.engine.work
            if self.style == BREAKOUT:
                self.break_out()
            else:
                self.seesaw()
            self.idle += self.engine.work - work
            if self.walk.best.version != self.known_version:
                self.idle, self.known_version, self.proven_style = 0, self.walk.best.version, self.style
            elif self.engine.violated.size < self.fewest_violated and not self.walk.best.exists:
                self.idle, self.fewest_violated = 0, self.engine.violated.size
            elif self.idle > self.patience * self.trust():
                self.next_style()

    def begin(self) -> None:
        self.prices.objective_weight = 0.5
        self.prices.guide_share = 1 if self.uses_guide else 0
        self.prices.reset(1)

    def trust(self) -> Int:
        """How much more patience the style deserves. Only breakout weighs the parts of an objective."""
        if self.prices.part_count:
            return 8 if self.style == BREAKOUT else 1
        return 3 if self.style == self.proven_style else 1

    def next_style(self) -> None:
        """Every other style starts from the best. Every other round the weights shrink, so that new ones matter."""
        self.epochs += 1
        self.style, self.idle, self.fewest_violated = self.epochs % STYLES, 0, INT_MAX
        if self.style == BREAKOUT:
            self.patience *= 2
        if self.walk.best.exists and self.walk.objective_slot >= 0 and self.epochs % 2:
            self.walk.load(self.walk.best.values)
        elif not self.walk.best.exists and self.epochs % 4 == 0:
            self.walk.randomise()
        self.prices.is_uniform = self.style == UNWEIGHTED
        if self.epochs % (2 * STYLES) == 0 or self.prices.part_count:
            self.prices.shrink(4)
        self.prices.install()
        self.refresh()

    def break_out(self) -> None:
        self.consult(-1)
        improves: Flag = self.has_chosen and self.least_rise < -NOTHING
        if self.has_chosen and self.least_rise < NOTHING:
            self.make()
        if improves:
            return
        self.raise_among(self.engine.violated)
        if self.prices.goal < 0:
            self.raise_among(self.engine.unmet_goals)
        elif not self.engine.violated.size and self.uses_weights:
            if self.prices.part_count:
                self.surcharge_part()
            if self.engine.constraint_count:
                self.prices.weigh_objective(self.prices.objective_weight + (0.2 if self.prices.part_count else 1))

    def surcharge_part(self) -> None:
        """As in guided local search: the part that costs the most for the surcharge that it has."""
        unmet, prices = self.engine.unmet_goals, self.prices
        chosen: Int = -1
        most: Real = 0
        for i in range(min(unmet.size, MOST_RAISED)):
            penalty = unmet.items[i if unmet.size <= MOST_RAISED else self.random.below(unmet.size)]
            part = penalty - prices.first_part
            if 0 <= part < prices.part_count:
                utility: Real = self.engine.violation(penalty) / (SURCHARGE_DAMPING + prices.surcharges[part])
                if utility > most:
                    chosen, most = part, utility
        if chosen >= 0:
            prices.surcharge(chosen, prices.surcharges[chosen] + SURCHARGE_STEP)

    def seesaw(self) -> None:
        if self.prices.goal >= 0 and self.walk.objective() >= self.aim and self.lower_objective():
            return
        self.consult(self.draw_penalty() if self.style == SEESAW else -1)
        if self.has_chosen:
            self.make()
        if self.style == SEESAW:
            self.raise_among(self.engine.violated)
            if self.prices.goal < 0:
                self.raise_among(self.engine.unmet_goals)

    def lower_objective(self) -> Flag:
        """What that costs the constraints is, from then on, the price of the objective."""
        self.by_ratio = True
        self.consult(self.prices.goal)
        self.by_ratio = False
        if not self.has_chosen:
            return False
        self.make()
        if self.least_rise > NOTHING:
            self.prices.weigh_objective(self.least_rise * self.prices.scales.objective_step)
        return True

    def consult(self, penalty: Int) -> None:
        self.has_chosen = False
        self.choose(penalty)

    def choose(self, penalty: Int) -> None:
        """Put in `chosen` the best move for this penalty, or, given -1, for all that are violated."""

    def make(self) -> None:
        move = self.chosen
        until = self.now + 2 + self.random.below(TENURE_SPREAD)
        if self.style == UNWEIGHTED:
            until += self.random.below(8) + min(self.engine.violated.size, 100)
        for i in range(move.size):
            decision = move.decisions[i]
            self.forbidden_until[cell_of(decision, self.values[decision])] = until
            self.changed_at[decision] = self.now
        self.engine.apply(move)
        self.keep(move, self.least_rise < 0)

    def raise_among(self, penalties: IndexSet) -> None:
        count = min(penalties.size, MOST_RAISED) if self.uses_weights else 0
        for i in range(count):
            penalty = penalties.items[i if count == penalties.size else self.random.below(penalties.size)]
            if penalty < self.prices.weighed_count:
                self.raise_weight(penalty)
        self.engine.work += count

    def raise_weight(self, penalty: Int) -> None:
        self.prices.raise_weight(penalty, 1)

    def refresh(self) -> None:
        """The assignment or the prices have changed, other than by `make` and `raise_weight`."""
