"""Decides which strategy has the next turn: more work goes to those whose turns lately gained the most."""

from dataclasses import dataclass
from math import sqrt

from fzncc.runtime.portfolio.strategy import Strategy

# A turn that gains as much as usual earns a credit of 1.
CREDIT_PER_SHARE = 0.6  # what an ordinary strategy has without any gain, so that none starves
MOST_CREDIT = 2.0  # for one turn, since the first gains of a run dwarf the later ones
DISCOUNT_AFTER_GAIN = 0.8  # of all credit, at a turn that gains: about the last five gains count
DISCOUNT_AFTER_NO_GAIN = 0.98  # at any other turn, which says little about who is best


@dataclass
class Account:
    """What one strategy has cost and given."""

    strategy: Strategy
    emphasis: float = 1  # how this worker scales the strategy's share, so that workers differ
    work: int = 0
    improvements: int = 0
    credit: float = 0
    debt: float = 0  # its work so far, each turn's divided by its share at the time


class Scheduler:
    def __init__(self, accounts: list[Account]) -> None:
        self.accounts = accounts
        self.usual_gain = 0.0

    def next_account(self) -> Account | None:
        """Of the strategy whose turn it is, or None if all have retired."""
        waiting = [account for account in self.accounts if not account.strategy.retired]
        return min(waiting, key=lambda account: account.debt, default=None)

    def record_turn(self, account: Account, work: int, gain: int) -> None:
        """The gain is how far the turn lowered the objective; any other new solution counts as 1."""
        share = account.strategy.share
        if not share > 0:
            raise ValueError(f"the share of {account.strategy.name} must be positive, not {share}")
        for other in self.accounts:
            other.credit *= DISCOUNT_AFTER_GAIN if gain else DISCOUNT_AFTER_NO_GAIN
        if gain:
            self.usual_gain = sqrt(self.usual_gain * gain) or gain
            account.credit += min(gain / self.usual_gain, MOST_CREDIT)
            account.improvements += 1
        account.work += work
        account.debt += work / (CREDIT_PER_SHARE * account.emphasis * share + account.credit)
