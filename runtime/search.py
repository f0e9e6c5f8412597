"""Runs a program: one walk, on which the chosen strategies take turns."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import cython
import numpy as np
from cython.cimports.fzncc.runtime.neighbourhoods.neighbourhood import Neighbourhood
from cython.cimports.fzncc.runtime.portfolio.strategy import Strategy
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Int, Memory, to_array

from fzncc.runtime.portfolio.scheduler import Account, Scheduler
from fzncc.runtime.program import Program
from fzncc.runtime.settings import Settings, Share, Status
from fzncc.runtime.strategies import GENERAL, SPECIALISTS

SHORTEST_TURN = 2_000_000  # in work, about 20 ms: even a short run tries every strategy
TURN_WORK_PER_SLOT = 40  # so that changing the assignment and the prices between turns stays a small part
# Below these sizes, a fragment of the whole network is cheaper than cutting a part out.
LEAST_SIZE_FOR_PARTS = 15_000  # in slots and constraints
LEAST_TASKS_FOR_PARTS = 400  # or boxes, in one constraint

# A worker's role: how it scales the share of each general strategy, listed in the order of their first turns.
SATISFYING = {"repair": 2, "tabu": 1.5, "annealing": 0.7}
OPTIMISING = {"repair": 5, "tabu": 0.9, "annealing": 1.2}
# Several workers divide the strategies. One long run of exact search or of annealing does better than two short ones.
TEAM_ROLES = (
    {"repair": 6, "tabu": 0.2, "annealing": 0.2},
    {"repair": 0.5, "tabu": 1.3, "annealing": 1.6},
    OPTIMISING,
    {"repair": 0.3, "tabu": 3, "annealing": 0.5},
)

Guest = Callable[[Any], Any]
"""Makes a strategy on a `Walk`. It comes from outside the runtime, because it needs more than the program."""


class Turn(NamedTuple):
    work: int
    gain: int  # how far it lowered the objective; any other new solution counts as 1


@cython.final
@cython.cclass
class Search:
    """One worker's search. The same program and settings give the same course, whatever the clock says.

        search = Search(program, Settings(seed=1, iterations=10_000))
        is_finished = search.run(lambda: False)
        solutions = search.take_solutions()

    The function given to `run` may call the other methods, to watch the search or to offer it a solution.
    """

    walk: Walk
    poll: Any
    error: Any  # what `poll` raised
    offered: Any  # another worker's solution, until the next turn
    offered_bound: Int
    accounts: list[Account]
    found: list[Any]  # solutions of a satisfaction problem that the caller has not taken
    seen: set[bytes]  # the shown decisions of all its solutions so far

    def __init__(self, program: Program, settings: Settings) -> None:
        self.walk, self.offered_bound = Walk(program, settings), -INT_MAX
        self.accounts, self.found, self.seen = [], [], set()

    def run(self, poll: Callable[[], bool], guests: Sequence[Guest] = ()) -> bool:
        """Search until `poll` returns True, and return whether nothing is left to find.

        `poll` is called about every millisecond. The `guests` have the first turns.
        """
        walk = self.walk
        self.poll, walk.poller = poll, self.on_poll
        self.start()
        if not walk.decision_count:
            walk.prove_exhausted()
        self.accounts = [] if walk.stopped else [Account.of(guest(walk)) for guest in guests] + choose_strategies(walk)
        start = to_array(walk.values, walk.decision_count)
        scheduler = Scheduler(self.accounts, self.turn_length())
        while not walk.stopped and (account := scheduler.next_account()):
            if account.strategy is None:
                account.strategy = account.make_strategy()
                account.strategy.set_start(start)
                account.name = account.strategy.name
            self.take_offer()
            turn = self.give_turn(account.strategy)
            scheduler.record_turn(account, turn.work, turn.gain)
        walk.poller = None
        if self.error is not None:
            raise self.error
        return walk.exhausted

    def start(self) -> None:
        """Draw random values, and then overwrite those that the caller gave."""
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

    def turn_length(self) -> int:
        """In work."""
        size: Int = len(self.walk.program.low) + self.walk.engine.penalty_count
        return max(SHORTEST_TURN, TURN_WORK_PER_SLOT * size)

    def give_turn(self, strategy: Strategy) -> Turn:
        walk = self.walk
        work_before, version_before = walk.engine.work, walk.best.version
        objective_before: Any = walk.best.objective if walk.best.exists else None
        is_one_turn = walk.settings.strategy == "classic"  # it begins afresh with each turn
        walk.turn_end = INT_MAX if is_one_turn else work_before + self.turn_length()
        if not strategy.retired:
            strategy.take_turn()
        walk.engine.work += 1  # so that a strategy that does nothing cannot keep the turn
        walk.running()
        gain = 0 if objective_before is None else objective_before - walk.best.objective
        is_new_solution = walk.best.version != version_before
        return Turn(walk.engine.work - work_before, gain or int(is_new_solution))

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
        """Keep the walk's newest solution, unless it looks the same to the user as an earlier one."""
        for decisions in self.walk.best.take_new():
            key = decisions[self.walk.program.shown].tobytes()
            if key not in self.seen:
                self.seen.add(key)
                self.found.append(decisions)

    def take_solutions(self) -> list[Any]:
        """The decisions of the solutions found since the last call; with an objective, of the best alone."""
        if self.walk.objective_slot >= 0:
            return self.walk.best.take_new()
        self.collect_distinct()
        found, self.found = self.found, []
        return found

    def best_decisions(self) -> Any:
        """Of the best solution, or None while there is none."""
        return to_array(self.walk.best.values, self.walk.decision_count) if self.walk.best.exists else None

    def offer(self, decisions: Any) -> None:
        """Another worker's solution. It is taken up between two turns."""
        self.offered = decisions

    def offer_bound(self, bound: int) -> None:
        """What another worker has proven: no solution has a lower objective."""
        self.offered_bound = max(self.offered_bound, bound)

    def take_offer(self) -> None:
        if self.offered is not None:
            scratch, offered, self.offered = Memory(), self.offered, None
            self.walk.load(scratch.view(offered))
        self.walk.objective_bound = max(self.walk.objective_bound, self.offered_bound)

    def status(self) -> Status:
        walk, violated = self.walk, self.walk.engine.violated
        violation: Int = 0
        for i in range(violated.size):
            violation += min(walk.engine.violation(violated.items[i]), INT_MAX // violated.size)
        has_objective = walk.best.exists and walk.objective_slot >= 0
        objective = walk.best.objective if has_objective else None
        return Status(walk.iterations, walk.probes, objective, violation, self.proven_bound())

    def proven_bound(self) -> int | None:
        """No solution has a lower objective. Once nothing is left to find, that is the best solution's own."""
        walk = self.walk
        if walk.objective_slot < 0:
            return None
        if walk.exhausted and walk.best.exists:
            return walk.best.objective
        return min(walk.objective_bound, walk.best.objective)

    def violated_time(self) -> Any:
        """For each constraint, the share of the search for which it was violated."""
        times = np.array([self.walk.violated_time[i] for i in range(self.walk.engine.constraint_count)], float)
        return np.minimum(times / max(1, self.walk.polls), 1)

    def shares(self) -> list[Share]:
        """The strategies, then the kinds of neighbourhood."""
        strategies = [Share(each.name, each.work, each.improvements, is_strategy=True) for each in self.accounts]
        kinds: dict[str, Share] = {}
        neighbourhood: Neighbourhood
        for neighbourhood in self.walk.neighbourhood_objects:
            name = neighbourhood.name
            so_far = kinds.get(name, Share(name, work=0, improvements=0))
            kinds[name] = Share(
                name, so_far.work + neighbourhood.work, so_far.improvements + neighbourhood.improvements
            )
        return strategies + [share for share in kinds.values() if share.work]


def is_large(program: Program) -> bool:
    """For exact repair, which then also cuts parts out."""
    if program.exact is None or len(program.low) + program.constraint_count > LEAST_SIZE_FOR_PARTS:
        return True
    tasks = [len(call.args[0]) for call in program.invariants if call.kind in ("cumulative", "disjunctive", "diffn")]
    return max(tasks, default=0) > LEAST_TASKS_FOR_PARTS


def choose_strategies(walk: Walk) -> list[Account]:
    """The one that the settings name, or else the specialists and then the general strategies."""
    settings = walk.settings
    if settings.strategy != "default":
        return [Account(settings.strategy, partial(GENERAL[settings.strategy], walk))]
    accounts: list[Account] = []
    if settings.parameter("specialists"):
        for call in walk.program.structures:
            accounts += [Account.of(each, is_specialist=True) for each in SPECIALISTS[call.kind](walk, call)]
    role = SATISFYING if walk.objective_slot < 0 else OPTIMISING
    if settings.workers > 1:
        role = TEAM_ROLES[settings.worker % len(TEAM_ROLES)]
    for name, emphasis in role.items():
        if settings.parameter(name):
            accounts.append(Account(name, partial(GENERAL[name], walk), emphasis, needs_credit=name != "annealing"))
    if settings.parameter("repair") and is_large(walk.program):
        accounts.append(Account("parts", partial(GENERAL["parts"], walk), role["repair"] / 2, needs_credit=True))
    return accounts
