"""Decides which strategy has the next turn: more work goes to those whose turns lately found better solutions."""

from dataclasses import dataclass
from typing import Any

FADING = 0.8  # of all credit, at each turn that improves
IDLE_FADING = 0.995  # at each turn that does not
BASE_CREDIT = 0.5


@dataclass
class Player:
    strategy: Any
    favour: float  # what it is expected to be worth, before any result
    credit: float = 0
    debt: float = 0  # its work so far, each turn's divided by its share at the time
    work: int = 0
    improvements: int = 0


def next_player(players: list[Player]) -> Player:
    return min(players, key=lambda player: player.debt)


def settle_turn(players: list[Player], player: Player, work: int, improved: bool) -> None:
    for other in players:
        other.credit *= FADING if improved else IDLE_FADING
    player.credit += improved
    player.improvements += improved
    player.work += work
    player.debt += work / (BASE_CREDIT * player.favour + player.credit)
