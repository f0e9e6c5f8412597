"""Decides which strategy has the next turn: a bandit gives more work to those whose turns lately gained the most."""

from collections.abc import Callable
from dataclasses import dataclass

from fzncc.runtime.portfolio.strategy import Strategy
from fzncc.runtime.support.bandit import Bandit

# The bandit's work is in turns of the usual length. A turn that gains as much as usual earns a reward of 1.
BASE_WEIGHT_PER_SHARE = 0.1  # against up to 1 more for the strategy that gains most, so that none starves
MOST_REWARD = 4.0  # for one turn, since the first gains of a run dwarf the later ones
GAIN_WEIGHT = 0.2  # of the last gain in the usual one
DISCOUNT_AFTER_GAIN = 0.8  # of the records, at a turn that gains: about the last five gains count
DISCOUNT_AFTER_NO_GAIN = 0.98  # at any other turn, which says little about who is best
PRIOR_TURNS = 8  # added to each strategy's work, so that one lucky turn does not decide
LEAST_BILL = 0.005  # in turns; a strategy that only waits would otherwise be asked thousands of times in a row
NOTABLE_RATE = 0.2  # in reward a turn; where gains are much rarer, the shares alone divide the work

# A strategy's *credit* is its part of the recent gains. With less than is expected of it, it loses some of its share.
CREDIT_DISCOUNT = 0.8  # at a turn that gains
CREDIT_DRIFT = 0.02  # at any other turn, towards a general strategy's part of all gains so far
CREDIT_RECOVERY = 0.002  # likewise, towards all of it for a specialist, which in a long lull is still the best bet
SPECIALISTS_CREDIT = 0.6  # expected of them together. With none, a specialist keeps only an ordinary share
ORDINARY_CREDIT = 0.4  # expected of a general strategy that starts from the best solution
LEAST_EMPHASIS = 0.4  # that such a one keeps with none


@dataclass(eq=False)
class Account:
    """What one strategy has cost and given."""

    name: str
    make_strategy: Callable[[], Strategy]  # called at its first turn, so a short search loads no more than it uses
    emphasis: float = 1  # how this worker scales the strategy's share, so that workers differ
    strategy: Strategy | None = None
    work: int = 0
    improvements: int = 0
    is_specialist: bool = False
    needs_credit: bool = False  # annealing does not: it gains only at the end of a long run
    credit: float = SPECIALISTS_CREDIT

    @staticmethod
    def of(strategy: Strategy, is_specialist: bool = False) -> "Account":
        """For a strategy that is already made."""
        return Account(strategy.name, lambda: strategy, is_specialist=is_specialist)

    def base_weight(self) -> float:
        """Zero for a strategy that has retired."""
        if self.strategy is None:
            return BASE_WEIGHT_PER_SHARE * self.emphasis
        if self.strategy.retired:
            return 0
        if not self.strategy.share > 0:
            raise ValueError(f"the share of {self.name} must be positive, not {self.strategy.share}")
        share: float = self.strategy.share
        if self.is_specialist and share > 1:
            share = 1 + (share - 1) * min(1, self.credit / SPECIALISTS_CREDIT) ** 2
        elif self.needs_credit:
            least = min(1, LEAST_EMPHASIS / self.emphasis)
            share *= least + (1 - least) * min(1, self.credit / ORDINARY_CREDIT)
        return float(BASE_WEIGHT_PER_SHARE * self.emphasis * share)


class Scheduler:
    """Each strategy has one turn, in the order of the accounts. From then on the bandit chooses."""

    def __init__(self, accounts: list[Account], turn_length: int) -> None:
        self.accounts, self.turn_length = accounts, turn_length
        base_weights = [account.base_weight() for account in accounts]
        self.bandit = Bandit(base_weights, prior_work=PRIOR_TURNS, notable_rate=NOTABLE_RATE)
        self.usual_gain = 0.0  # a running geometric mean

    def next_account(self) -> Account | None:
        """Of the strategy whose turn it is, or None if all have retired."""
        arm = self.bandit.next_due()
        return self.accounts[arm] if arm >= 0 else None

    def record_turn(self, account: Account, work: int, gain: int) -> None:
        """The gain is how far the turn lowered the objective; any other new solution counts as 1."""
        account.work += work
        reward = 0.0
        if gain:
            account.improvements += 1
            self.usual_gain = self.usual_gain ** (1 - GAIN_WEIGHT) * gain**GAIN_WEIGHT if self.usual_gain else gain
            reward = min(gain / self.usual_gain, MOST_REWARD)
        self._update_credits(account, bool(gain))
        for arm, each in enumerate(self.accounts):
            self.bandit.set_base_weight(arm, each.base_weight())
        self.bandit.forget(DISCOUNT_AFTER_GAIN if gain else DISCOUNT_AFTER_NO_GAIN)
        if account.base_weight():
            self.bandit.record(self.accounts.index(account), max(work / self.turn_length, LEAST_BILL), reward)

    def _update_credits(self, account: Account, has_gained: bool) -> None:
        all_gains = sum(each.improvements for each in self.accounts)
        for each in self.accounts:
            if has_gained:
                is_gainer = each is account or (each.is_specialist and account.is_specialist)
                each.credit += (1 - CREDIT_DISCOUNT) * (is_gainer - each.credit)
            elif each.is_specialist:
                each.credit += CREDIT_RECOVERY * (1 - each.credit)
            elif all_gains:
                each.credit += CREDIT_DRIFT * (each.improvements / all_gains - each.credit)
        if (
            account.is_specialist
            and all_gains
            and not any(each.improvements for each in self.accounts if each.is_specialist)
        ):
            account.credit *= CREDIT_DISCOUNT  # all solutions so far came from others
