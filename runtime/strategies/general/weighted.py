"""What tabu search and simulated annealing share: weights, the kinds of move, and an assignment of their own."""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.engine.engine import Move
from cython.cimports.fzncc.runtime.invariants.invariant import Suggestion, suggestion
from cython.cimports.fzncc.runtime.neighbourhoods.neighbourhood import Neighbourhood
from cython.cimports.fzncc.runtime.portfolio.strategy import Strategy
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.chains import EjectionChains
from cython.cimports.fzncc.runtime.strategies.general.focus import focus_of
from cython.cimports.fzncc.runtime.strategies.general.near_misses import NearMisses
from cython.cimports.fzncc.runtime.strategies.general.prices import Prices
from cython.cimports.fzncc.runtime.strategies.general.swaps import Swaps
from cython.cimports.fzncc.runtime.strategies.general.weighted import CHAIN, SWAP, form_of, is_focused
from cython.cimports.fzncc.runtime.support.bandit import Bandit
from cython.cimports.fzncc.runtime.support.native import ANY, INT_MAX, Flag, IndexSet, Int, Real
from cython.cimports.fzncc.runtime.support.ranges import nearest
from cython.cimports.fzncc.runtime.support.sampling import any_member, sampled_member

FIXED_PART = 0.3  # of a weight, for being violated at all, so that mending one constraint beats easing several
TOURNAMENT_SIZE = cython.declare(Int, 4)  # parts of the objective at most; a mild bias, so cheap parts are drawn too

# The bandit that chooses the kind of move.
KIND_BASE_WEIGHT = 0.04  # against 1 more for the best kind: enough to notice when another becomes useful
KIND_REVIEW_PERIOD = 2000  # moves; most are rejected, so fewer would say little
KIND_DISCOUNT = 0.97  # at each review: about the last 70,000 moves count


class WeightedSearch(Strategy):
    """A subclass implements `search` and `raise_weight`. It makes a move in these steps:

    kind = self.move_kinds.draw(self.random)
    if self.propose(kind, self.draw_suggestion(kind, -1)):
        rise = self.attempt(kind, 0)
        ...  # `self.keep(self.move, rise < 0)` or `self.engine.undo()`
    """

    def __init__(self, walk: Walk, name: str) -> None:
        super().__init__(walk, name)
        self.near_misses = NearMisses(walk)

    def set_start(self, decisions: Any) -> None:
        """Free decisions start nearest to zero: mending those gives a compact solution, and random ones a loose one."""
        self.own_decisions = self.memory.copy(decisions)
        if not self.walk.settings.parameter("greedy"):
            return
        free: Neighbourhood = self.walk.neighbourhood_objects[-1]
        for i in range(free.decision_count):
            decision = free.decisions[i]
            if decision not in self.walk.settings.start:
                self.own_decisions[decision] = nearest(free.domain(decision), 0)

    def has_one_neighbourhood(self) -> bool:
        """Are all decisions in one implicit constraint? A chain then has no second step."""
        free: Neighbourhood = self.walk.neighbourhood_objects[-1]
        return bool(self.walk.neighbourhood_count == 2 and not free.decision_count)

    def prepare(self) -> cython.int:
        """The costly part of setting up."""
        walk, settings = self.walk, self.walk.settings
        if self.own_decisions == cython.NULL:
            raise RuntimeError(f"{self.name} needs `set_start` before its first turn")
        self.prices, self.focus = Prices(walk, FIXED_PART), focus_of(self.engine)
        self.swaps, self.chains, self.move = Swaps(walk), EjectionChains(walk), Move(walk.decision_count)
        self.uses_weights = settings.parameter("weights")
        self.uses_jumps = settings.parameter("jumps")
        self.uses_guide = settings.parameter("guide") and self.prices.guide >= 0
        self.uses_focus = settings.parameter("focus")
        uses_swaps: Flag = settings.parameter("swaps") and self.swaps.exist
        can_chain: Flag = self.engine.constraint_count > 0 and not self.has_one_neighbourhood()
        uses_chains: Flag = settings.parameter("chains") and can_chain
        unfocused = [KIND_BASE_WEIGHT if is_used else 0 for is_used in (True, uses_swaps, uses_chains)]
        focused = unfocused if self.uses_focus else [0] * len(unfocused)
        self.move_kinds = Bandit(
            [*unfocused, *focused], discount=KIND_DISCOUNT, review_period=KIND_REVIEW_PERIOD, exponent=2
        )
        self.is_prepared = True
        return 0

    def take_turn(self) -> cython.int:
        is_first_turn: Flag = not self.is_prepared
        if is_first_turn:
            self.prepare()
        self.walk.load(self.own_decisions)
        self.prices.install()
        self.retarget()
        self.search(is_first_turn)
        self.walk.save(self.own_decisions)
        self.prices.release()
        self.share = self.near_misses.share_after_turn()
        return 0

    def search(self, is_first_turn: Flag) -> None:
        """The turn's main loop."""

    def retarget(self) -> None:
        """Each term of a maximum must get below the best. A whole objective is priced all the way down."""
        self.objective_to_beat = self.walk.best.objective
        if self.prices.goal >= 0 or self.objective_to_beat <= -INT_MAX:
            self.walk.set_target(-INT_MAX)
        else:
            self.walk.set_target(self.objective_to_beat - 1)

    def draw_penalty(self) -> Int:
        """One that is violated, or -1 if there is none."""
        violated, unmet = self.engine.violated, self.engine.unmet_goals
        if self.prices.goal < 0:  # any goals are the terms of a maximum, and count like constraints
            if not violated.size and not unmet.size:
                return -1
            place = self.random.below(violated.size + unmet.size)
            return violated.items[place] if place < violated.size else unmet.items[place - violated.size]
        if not violated.size:
            return self.draw_goal() if unmet.size else -1
        # While the objective is no better than the best, it gets half of the draws.
        is_behind: Flag = self.walk.best.exists and self.walk.objective() >= self.objective_to_beat
        if unmet.size and is_behind and not self.random.below(2):
            return self.draw_goal()
        return any_member(self.random, violated)

    def draw_goal(self) -> Int:
        """A random unmet goal. Among the parts of an objective, a tournament favours the costly ones."""
        chosen = any_member(self.random, self.engine.unmet_goals)
        if not self.prices.is_part(chosen):
            return chosen
        for _ in range(self.random.below(TOURNAMENT_SIZE)):
            other = any_member(self.random, self.engine.unmet_goals)
            if self.prices.is_part(other) and self.engine.violation(other) > self.engine.violation(chosen):
                chosen = other
        return chosen

    def draw_suggestion(self, kind: Int, penalty: Int) -> Suggestion:
        """A decision and a value to mend that penalty. Given -1, a focused kind takes any that is violated."""
        if penalty < 0 and is_focused(kind):
            penalty = self.draw_penalty()
        if penalty < 0 or not self.uses_focus:
            return suggestion(self.random.below(self.walk.decision_count), ANY)
        wanted = self.focus.draw(penalty)
        return wanted if self.uses_jumps else suggestion(wanted.slot, ANY)

    def propose(self, kind: Int, wanted: Suggestion) -> Flag:
        """Fill `move`. False if no move came up."""
        if wanted.slot < 0:
            return False
        if form_of(kind) == SWAP:
            return self.swaps.propose(self.move, wanted.slot, wanted.value)
        return self.walk.propose(self.move, wanted.slot, wanted.value)

    def attempt(self, kind: Int, good_enough: Real) -> Real:
        """Apply `move`, and return its rise. A chain adds repairs to it until the rise is below `good_enough`."""
        if form_of(kind) == CHAIN:
            return self.chains.attempt(self.move, good_enough)
        return self.walk.attempt(self.move)

    def keep(self, move: Move, improves: Flag) -> None:
        """Commit an applied move."""
        owner = cython.cast(Neighbourhood, self.walk.owner(move.decisions[0]))
        owner.improvements += improves
        self.walk.keep(move)
        self.near_misses.observe()
        if self.walk.best.objective != self.objective_to_beat:
            self.retarget()

    def raise_violated_weights(self, sample_size: Int) -> Int:
        """Of the violated constraints, and of the terms of a maximum that are too high. Returns how many it visited."""
        if not self.uses_weights:
            return 0
        visited = self.raise_among(self.engine.violated, sample_size)
        if self.prices.goal < 0:
            visited += self.raise_among(self.engine.unmet_goals, sample_size)
        return visited

    def raise_among(self, penalties: IndexSet, sample_size: Int) -> Int:
        count = min(penalties.size, sample_size)
        for i in range(count):
            penalty = sampled_member(self.random, penalties, i, sample_size)
            if penalty < self.prices.weighted_count:
                self.raise_weight(penalty)
        return count

    def raise_weight(self, penalty: Int) -> None:
        """Of one penalty that is violated, by the subclass's own rule."""
