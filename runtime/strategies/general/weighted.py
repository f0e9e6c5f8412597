"""What weighted tabu search and annealing share: prices, the kinds of move, and an assignment of their own."""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Move
from cython.cimports.fzncc.runtime.invariants.invariant import Suggestion, suggestion
from cython.cimports.fzncc.runtime.neighbourhoods.neighbourhood import Neighbourhood
from cython.cimports.fzncc.runtime.portfolio.strategy import Strategy
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.compound import Chains, Swaps
from cython.cimports.fzncc.runtime.strategies.general.focus import focus_of
from cython.cimports.fzncc.runtime.strategies.general.jump import Jump
from cython.cimports.fzncc.runtime.strategies.general.prices import Prices
from cython.cimports.fzncc.runtime.strategies.general.weighted import CHAIN, FOCUSED, SWAP
from cython.cimports.fzncc.runtime.support.bandit import Bandit
from cython.cimports.fzncc.runtime.support.native import ANY, INT_MAX, Flag, Int, Real
from cython.cimports.fzncc.runtime.support.ranges import nearest

# Where one implicit constraint holds every decision, the moves keep it for nothing, and exact search must propagate it.
ONE_NEIGHBOURHOOD_SHARE = 4

# The bandit that chooses the kind of move.
KIND_BASE_WEIGHT = 0.04  # against 1 more for the best kind: enough to notice when another becomes useful
KIND_REVIEW_PERIOD = 2000  # moves; most are rejected, so fewer would say little
KIND_DISCOUNT = 0.97  # at each review: about the last 70,000 moves count


class Weighted(Strategy):
    def __init__(self, walk: Walk, name: str) -> None:
        """Repairing the least values gives a compact first solution, where random ones give a scattered one."""
        super().__init__(walk, name)
        if walk.objective_slot < 0 and self.has_one_neighbourhood():
            self.share = ONE_NEIGHBOURHOOD_SHARE
        self.own = self.memory.zeros(walk.decision_count)
        walk.save(self.own)
        free: Neighbourhood = walk.neighbourhood_objects[-1]
        for i in range(free.decision_count if walk.settings.parameter("greedy") else 0):
            if free.decisions[i] not in walk.settings.start:
                self.own[free.decisions[i]] = nearest(free.domain(free.decisions[i]), 0)

    def has_one_neighbourhood(self) -> bool:
        """Are all decisions in one implicit constraint? A chain then has no second step."""
        free: Neighbourhood = self.walk.neighbourhood_objects[-1]
        return bool(self.walk.neighbourhood_count == 2 and not free.decision_count)

    def prepare(self) -> cython.int:
        """Left to the first turn, which a small problem may never need."""
        walk, settings = self.walk, self.walk.settings
        self.prices, self.focus, self.jump = Prices(walk, 0.3), focus_of(self.engine), Jump(walk)
        self.swaps, self.chains, self.move = Swaps(walk), Chains(walk), Move(walk.decision_count)
        self.uses_weights, self.uses_jumps = settings.parameter("weights"), settings.parameter("jumps")
        self.uses_guide = settings.parameter("guide") and self.prices.guide >= 0
        self.uses_focus = settings.parameter("focus")
        chains = settings.parameter("chains") and self.engine.constraint_count and not self.has_one_neighbourhood()
        kinds = [True, bool(settings.parameter("swaps") and self.swaps.exist), bool(chains)]
        kinds += [kind and self.uses_focus for kind in kinds]
        base_weights = [KIND_BASE_WEIGHT if is_used else 0 for is_used in kinds]
        self.move_kinds = Bandit(base_weights, discount=KIND_DISCOUNT, review_period=KIND_REVIEW_PERIOD, exponent=2)
        return 0

    def take_turn(self) -> cython.int:
        if self.started:
            self.walk.load(self.own)
        else:
            self.prepare()
            self.walk.load(self.own)
        self.prices.install()
        self.retarget()
        self.search()
        self.started = True
        self.walk.save(self.own)
        self.prices.release()
        return 0

    def search(self) -> None:
        """The turn's main loop."""

    def retarget(self) -> None:
        """Each term of a maximum must get below the best. A whole objective is priced all the way down."""
        self.aim = self.walk.best.objective
        if self.prices.goal >= 0:
            self.walk.set_target(-INT_MAX)
        else:
            self.walk.set_target(self.aim - 1 if self.aim > -INT_MAX else self.aim)

    def draw_penalty(self) -> Int:
        """One that is violated, or -1. The objective counts as one while it is no better than the best."""
        violated, unmet = self.engine.violated, self.engine.unmet_goals
        goals = unmet.size
        if self.prices.goal >= 0 and violated.size and (self.walk.objective() < self.aim or not self.walk.best.exists):
            goals = 0
        if not violated.size and not goals:
            return -1
        if goals and self.prices.goal >= 0:
            if violated.size and self.random.below(2):
                return violated.items[self.random.below(violated.size)]
            return self.draw_goal()
        place = self.random.below(violated.size + goals)
        return violated.items[place] if place < violated.size else unmet.items[place - violated.size]

    def draw_goal(self) -> Int:
        """Of the parts of an objective, the costlier are likelier."""
        unmet, first = self.engine.unmet_goals, self.prices.first_part
        chosen = unmet.items[self.random.below(unmet.size)]
        for _ in range(self.random.below(4) if first <= chosen < first + self.prices.part_count else 0):
            other = unmet.items[self.random.below(unmet.size)]
            if first <= other != self.prices.guide and self.engine.violation(other) > self.engine.violation(chosen):
                chosen = other
        return chosen

    def draw_suggestion(self, kind: Int, penalty: Int) -> Suggestion:
        """For that penalty; given -1, a focused kind takes any that is violated."""
        if penalty < 0 and kind >= FOCUSED:
            penalty = self.draw_penalty()
        if penalty < 0 or not self.uses_focus:
            return suggestion(self.random.below(self.walk.decision_count), ANY)
        wanted = self.focus.draw(penalty)
        return wanted if self.uses_jumps else suggestion(wanted.slot, ANY)

    def propose(self, kind: Int, wanted: Suggestion) -> Flag:
        if wanted.slot < 0:
            return False
        if kind % FOCUSED == SWAP:
            return self.swaps.propose(self.move, wanted.slot, wanted.value)
        return self.walk.propose(self.move, wanted.slot, wanted.value)

    def attempt(self, kind: Int, good_enough: Real) -> Real:
        if kind % FOCUSED == CHAIN:
            return self.chains.attempt(self.move, good_enough)
        return self.walk.attempt(self.move)

    def keep(self, move: Move, improves: Flag) -> None:
        owner = cython.cast(Neighbourhood, self.walk.owner(move.decisions[0]))
        owner.improvements += improves
        self.walk.keep(move)
        if self.walk.best.objective != self.aim:
            self.retarget()
