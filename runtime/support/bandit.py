"""A multi-armed bandit: it divides work between alternatives, by the reward that each has lately given for its work.

This is probability matching with discounted rewards, known in metaheuristics as adaptive operator selection.
"""

from collections.abc import Sequence

import cython
from cython.cimports.fzncc.runtime.support.bandit import Arm
from cython.cimports.fzncc.runtime.support.native import Int, Memory, Random, Real

# In plays and in work, added at each discount. An arm that is left alone so comes to look cheap, and is tried again.
TRACE = cython.declare(Real, 1e-3)
LEAST_RATE = cython.declare(Real, 1e-30)  # in reward for each unit of work; only keeps a division from zero


class Bandit:
    """The alternatives are called arms, and are numbered from 0.

        bandit = Bandit([0.05, 0.05, 0], discount=0.97, review_period=100)  # the third arm is closed
        arm = bandit.draw(random)
        bandit.record(arm, work, reward)

    Each open arm gets work in proportion to its weight, which lies between its base weight and 1 more than that:

        rate = reward / (work + prior_work)
        weight = base_weight + (rate / (best rate + notable_rate)) ** exponent

    - `base_weights` keep an arm from starving. At least one arm must be open for `draw`.
    - `review_period` is the number of plays after which the weights are computed again.
    - `discount` is the part of its records that the bandit keeps at each review, so that recent plays count most.
    - `exponent` 2 gives little to an arm that is only a little useful.
    - `prior_work` keeps one lucky play from deciding.
    - `notable_rate` lets the weights fall back to the base weights when all rates are well below it.

    For the sake of hot loops, the methods do not check the number of an arm.
    """

    def __init__(
        self,
        base_weights: Sequence[float],
        *,
        discount: float = 1,
        review_period: int = 1,
        exponent: int = 1,
        prior_work: float = 0,
        notable_rate: float = 0,
    ) -> None:
        if min(base_weights, default=0) < 0:
            raise ValueError(f"a bandit's base weights must not be negative: {list(base_weights)}")
        if not 0 < discount <= 1:
            raise ValueError(f"a bandit's discount must be above 0 and at most 1, not {discount}")
        self.discount, self.review_period, self.exponent = discount, review_period, exponent
        self.prior_work, self.notable_rate = prior_work, notable_rate
        self.memory, self.arm_count = Memory(), len(base_weights)
        self.arms = cython.cast(cython.pointer[Arm], self.memory.allocate(self.arm_count, cython.sizeof(Arm)))
        for number in range(self.arm_count):
            self.arms[number].base_weight = base_weights[number]
            self.arms[number].plays = self.arms[number].work = TRACE
        self.review()

    def weights(self) -> list[float]:
        """Of all arms, as of the last review."""
        return [self.arms[number].weight for number in range(self.arm_count)]

    def draw(self, random: Random) -> Int:
        """A random open arm. One whose plays cost twice as much comes up half as often as its weight alone says."""
        chance = random.uniform()
        arm: Int = 0
        while chance >= self.arms[arm].cumulative_odds:
            arm += 1
        return arm

    def next_due(self) -> Int:
        """The open arm that is furthest behind its share of the work, of equals the first, or -1 if all are closed.

        This is stride scheduling. Unlike `draw`, it keeps to the weights even over a few plays.
        """
        chosen: Int = -1
        for arm in range(self.arm_count):
            if self.arms[arm].base_weight > 0 and (chosen < 0 or self.arms[arm].due < self.arms[chosen].due):
                chosen = arm
        return chosen

    def record(self, arm: Int, work: Real, reward: Real) -> None:
        """One play of an open arm. Its work must be positive, and its reward not negative."""
        played = self.arms + arm
        played.plays += 1
        played.work += work
        played.reward += reward
        self.plays_until_review -= 1
        if self.plays_until_review <= 0:
            self.forget(self.discount)
            self.review()
        played.due += work / played.weight

    def reward(self, arm: Int, reward: Real) -> None:
        """A reward that became known only after the play was recorded."""
        self.arms[arm].reward += reward

    def set_base_weight(self, arm: Int, base_weight: Real) -> None:
        """Zero closes the arm. One that is opened has no claim to the work that it missed."""
        if base_weight == self.arms[arm].base_weight:
            return
        first = self.next_due()
        if self.arms[arm].base_weight == 0 and first >= 0:
            self.arms[arm].due = self.arms[first].due
        self.arms[arm].base_weight = base_weight
        self.review()

    def forget(self, discount: Real) -> None:
        """Keep only this part of the records. It is for a caller whose discount varies."""
        for number in range(self.arm_count):
            arm = self.arms + number
            arm.plays = discount * arm.plays + TRACE
            arm.work = discount * arm.work + TRACE
            arm.reward *= discount

    def review(self) -> None:
        """Compute the weights and the odds from the records."""
        best_rate: Real = LEAST_RATE
        for number in range(self.arm_count):
            best_rate = max(best_rate, self.rate(number))
        total_odds: Real = 0
        for number in range(self.arm_count):
            arm = self.arms + number
            merit: Real = 1
            for _ in range(self.exponent):
                merit *= self.rate(number) / (best_rate + self.notable_rate)
            arm.weight = arm.base_weight + merit
            total_odds += arm.weight * arm.plays / arm.work
            arm.cumulative_odds = total_odds
        for number in range(self.arm_count if total_odds > 0 else 0):
            self.arms[number].cumulative_odds /= total_odds
        self.plays_until_review = self.review_period

    def rate(self, arm: Int) -> Real:
        """Zero for a closed arm, so that its past sets no standard for the others."""
        if self.arms[arm].base_weight == 0:
            return 0
        return self.arms[arm].reward / (self.arms[arm].work + self.prior_work)
