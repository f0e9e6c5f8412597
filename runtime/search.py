"""Runs a program: one walk, on which the chosen strategies take turns."""

from collections.abc import Callable
from typing import Any

import cython
import numpy as np
from cython.cimports.fzncc.runtime.neighbourhoods.neighbourhood import Neighbourhood
from cython.cimports.fzncc.runtime.portfolio.strategy import Strategy
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Int, Memory, to_array

from fzncc.runtime.portfolio.turns import Player, Turns
from fzncc.runtime.program import Program
from fzncc.runtime.settings import Settings, Share, Status
from fzncc.runtime.strategies import KINDS

SHORTEST_TURN = 2_000_000
TURN_WORK_PER_SLOT = 40  # so that changing the assignment and the prices between turns stays a small part

# What each general strategy is expected to be worth, in the order of their first turns. Workers differ.
SATISFYING = {"repair": 2, "tabu": 1.5, "annealing": 0.7}
OPTIMISING = (
    {"repair": 1.2, "tabu": 0.7, "annealing": 1.2},
    {"repair": 0.3, "tabu": 1, "annealing": 3},
    {"repair": 4, "tabu": 0.3, "annealing": 0.3},
    {"repair": 0.3, "tabu": 3, "annealing": 0.5},
)


@cython.final
@cython.cclass
class Search:
    walk: Walk
    poll: Any
    error: Any
    offered: Any
    players: list[Player]
    found: list[Any]
    seen: set[bytes]

    def __init__(self, program: Program, settings: Settings) -> None:
        self.walk = Walk(program, settings)
        self.players, self.found, self.seen = [], [], set()

    def run(self, poll: Callable[[], bool]) -> bool:
        """Search until `poll`, called about every millisecond, returns True. Is nothing left to find?"""
        walk = self.walk
        self.poll, walk.poller = poll, self.on_poll
        self.start()
        if not walk.decision_count:
            walk.exhaust()
        self.players = [] if walk.stopped else choose_players(walk)
        turns = Turns(self.players)
        while not walk.stopped and (player := turns.next_player()):
            self.take_offer()
            turns.settle(player, *self.play(player))
        walk.poller = None
        if self.error is not None:
            raise self.error
        return walk.exhausted

    def start(self) -> None:
        """Values that the caller gave come after the random ones, and leave the rest as they are."""
        walk, given = self.walk, self.walk.settings.start
        if not given:
            walk.randomise()
            return
        walk.stopped = True  # so that a random solution is not taken for the first one
        walk.randomise()
        walk.stopped = False
        decisions = to_array(walk.values, walk.decision_count)
        decisions[list(given)] = list(given.values())
        scratch = Memory()
        walk.load(scratch.view(decisions))

    def play(self, player: Player) -> tuple[int, int]:
        """Give a strategy a turn, and return its work and its gain."""
        walk = self.walk
        work, version = walk.engine.work, walk.best.version
        before: Any = walk.best.objective if walk.best.exists else None
        size: Int = len(walk.program.low) + walk.engine.penalty_count
        is_alone = walk.settings.strategy == "classic"
        walk.turn_end = INT_MAX if is_alone else work + max(SHORTEST_TURN, TURN_WORK_PER_SLOT * size)
        cython.cast(Strategy, player.strategy).take_turn()
        walk.engine.work += 1
        walk.running()
        player.favour = getattr(player.strategy, "favour", player.favour)  # a specialist may know its worth
        player.boost = getattr(player.strategy, "boost", 1)
        gain = 0 if before is None else before - walk.best.objective
        return walk.engine.work - work, gain or int(walk.best.version != version)

    def on_poll(self) -> bool:
        """Compiled loops cannot pass an exception on, so it waits here until they have ended."""
        try:
            if self.walk.objective_slot < 0:
                self.collect_distinct()
            return self.poll()
        except BaseException as error:
            self.error = error
            return True

    def collect_distinct(self) -> None:
        for decisions in self.walk.best.take():
            key = decisions[self.walk.program.shown].tobytes()
            if key not in self.seen:
                self.seen.add(key)
                self.found.append(decisions)

    def take_solutions(self) -> list[Any]:
        """The decisions of the solutions found since the last call; with an objective, of the best alone."""
        if self.walk.objective_slot >= 0:
            return self.walk.best.take()
        self.collect_distinct()
        found, self.found = self.found, []
        return found

    def offer(self, decisions: Any) -> None:
        """Another worker's solution. It is taken up between two turns."""
        self.offered = decisions

    def take_offer(self) -> None:
        if self.offered is not None:
            scratch, offered, self.offered = Memory(), self.offered, None
            self.walk.load(scratch.view(offered))

    def status(self) -> Status:
        walk, violated = self.walk, self.walk.engine.violated
        violation: Int = 0
        for i in range(violated.size):
            violation += min(walk.engine.violation(violated.items[i]), INT_MAX // violated.size)
        has_objective = walk.best.exists and walk.objective_slot >= 0
        return Status(walk.iterations, walk.probes, walk.best.objective if has_objective else None, violation)

    def violated_time(self) -> Any:
        """For each constraint, the share of the search for which it was violated."""
        times = np.array([self.walk.violated_time[i] for i in range(self.walk.engine.constraint_count)], float)
        return np.minimum(times / max(1, self.walk.polls), 1)

    def shares(self) -> list[Share]:
        """The strategies, then the kinds of neighbourhood."""
        strategies = [Share(cython.cast(Strategy, p.strategy).name, p.work, p.improvements, True) for p in self.players]
        kinds: dict[str, Share] = {}
        neighbourhood: Neighbourhood
        for neighbourhood in self.walk.neighbourhood_objects:
            name, work, improvements, _ = kinds.get(neighbourhood.name, Share(neighbourhood.name, 0, 0))
            kinds[name] = Share(name, work + neighbourhood.work, improvements + neighbourhood.improvements)
        return strategies + [share for share in kinds.values() if share.work]


def choose_players(walk: Walk) -> list[Player]:
    settings = walk.settings
    if settings.strategy != "default":
        return [Player(KINDS[settings.strategy](walk), 1)]
    players = []
    for call in walk.program.structures if settings.parameter("specialists") else ():
        made = KINDS[call.kind](walk, call)
        players += [Player(each, getattr(each, "favour", 2)) for each in (made if isinstance(made, list) else [made])]
    favours = SATISFYING if walk.objective_slot < 0 else OPTIMISING[settings.worker % len(OPTIMISING)]
    return players + [Player(KINDS[name](walk), favour) for name, favour in favours.items() if settings.parameter(name)]
