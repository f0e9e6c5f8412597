"""Decides which strategy has the next turn: more work goes to those whose turns lately gained the most."""

from dataclasses import dataclass
from math import sqrt
from typing import Any

FADING = 0.8  # of all credit, at each turn that improves
IDLE_FADING = 0.98  # at each turn that does not
BASE_CREDIT = 0.6
MOST_CREDIT = 2.0  # for one turn


@dataclass
class Player:
    strategy: Any
    favour: float  # what it is expected to be worth, before any result
    boost: float = 1  # of its favour, in the present state of the search
    credit: float = 0
    debt: float = 0  # its work so far, each turn's divided by its share at the time
    work: int = 0
    improvements: int = 0


class Turns:
    def __init__(self, players: list[Player]) -> None:
        self.players = players
        self.usual_gain = 0.0

    def next_player(self) -> Player | None:
        waiting = [player for player in self.players if not player.strategy.retired]
        return min(waiting, key=lambda player: player.debt, default=None)

    def settle(self, player: Player, work: int, gain: int) -> None:
        """The gain is how far the turn lowered the objective; any other new solution counts as 1."""
        for other in self.players:
            other.credit *= FADING if gain else IDLE_FADING
        if gain:
            self.usual_gain = sqrt(self.usual_gain * gain) or gain
            player.credit += min(gain / self.usual_gain, MOST_CREDIT)
            player.improvements += 1
        player.work += work
        player.debt += work / (BASE_CREDIT * player.favour * player.boost + player.credit)
