"""What all strategies share: the present assignment, its neighbourhoods, the best solution and the budget."""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.support.native import INT_MAX, to_array

from fzncc.runtime.engine.assembly import assemble
from fzncc.runtime.neighbourhoods import KINDS
from fzncc.runtime.neighbourhoods.reassign import Reassign
from fzncc.runtime.program import Program
from fzncc.runtime.settings import Settings

WORK_BETWEEN_POLLS = cython.declare(Int, 100_000)
SAMPLED_CONSTRAINTS = cython.declare(Int, 1000)
WORK_OF_A_PROBE = cython.declare(Int, 4)  # besides the edges that it follows


class Walk:
    """Any state that is kept is looked at: if it is a better solution, it is recorded."""

    def __init__(self, program: Program, settings: Settings) -> None:
        self.program, self.settings = program, settings
        self.engine = assemble(program, settings.seed + 0x9E3779B9 * settings.worker)
        self.memory, self.random, self.values = self.engine.memory, self.engine.random, self.engine.values
        self.decision_count = program.decision_count
        self.objective_slot, self.target_slot = program.objective, program.target
        self.objective_bound = program.objective_bound
        self.best, self.scratch = Incumbent(self.decision_count), Move(self.decision_count)
        self.committed = self.memory.copy(to_array(self.values, self.decision_count))
        self.iteration_limit = INT_MAX if settings.iterations is None else min(settings.iterations, INT_MAX)
        self.all_solutions = settings.all_solutions
        self.turn_end = INT_MAX
        self.violated_time = self.memory.reals(program.constraint_count)
        self.divide_decisions()
        self.aim_at(self.engine.high[self.target_slot])

    def divide_decisions(self) -> None:
        neighbourhood: Neighbourhood
        found = [KINDS[call.kind](self.engine, call) for call in self.program.neighbourhoods]
        owners = np.full(self.decision_count, len(found))
        for number, neighbourhood in enumerate(found):
            owners[to_array(neighbourhood.decisions, neighbourhood.decision_count)] = number
        self.neighbourhood_objects = [*found, Reassign(self.engine, np.flatnonzero(owners == len(found)))]
        self.owners, self.neighbourhood_count = self.memory.view(owners), len(found) + 1
        self.neighbourhoods = cython.cast(cython.pp_void, self.memory.zeros(self.neighbourhood_count))
        for number, neighbourhood in enumerate(self.neighbourhood_objects):
            self.neighbourhoods[number] = cython.cast(cython.p_void, neighbourhood)

    def probe(self, move: Move) -> Real:
        """How much a move would raise the penalties."""
        rise = self.attempt(move)
        self.engine.undo()
        return rise

    def attempt(self, move: Move) -> Real:
        """Probe a move and leave it applied, for `keep` or the engine's `undo`."""
        self.probes += 1
        before: Int = self.engine.work
        self.engine.work += WORK_OF_A_PROBE
        rise: Real = self.engine.apply(move)
        if move.size:
            cython.cast(Neighbourhood, self.owner(move.decisions[0])).work += self.engine.work - before
        return rise

    def keep(self, move: Move) -> None:
        self.settle_in(move)
        self.notice_solution()

    def make(self, move: Move) -> None:
        self.engine.apply(move)
        self.keep(move)

    def settle_in(self, move: Move) -> None:
        """Commit an applied move, and tell the neighbourhoods."""
        self.engine.commit()
        self.engine.work += 2 * move.size
        for i in range(move.size):
            decision = move.decisions[i]
            old, new = self.committed[decision], self.values[decision]
            if old != new:
                self.committed[decision] = new
                self.best.stale.add(decision)
                cython.cast(Neighbourhood, self.owner(decision)).moved(decision, old, new)

    def load(self, decisions: Ints) -> Flag:
        """Take a value of its domain for every decision. An implicit constraint that they break is started afresh.

        Returns whether none was broken.
        """
        self.scratch.clear()
        for decision in range(self.decision_count):
            if decisions[decision] != self.values[decision]:
                self.scratch.add(decision, decisions[decision])
        self.engine.work += self.decision_count // 2
        self.engine.apply(self.scratch)
        self.settle_in(self.scratch)
        whole: Flag = True
        for number in range(self.neighbourhood_count):
            if not cython.cast(Neighbourhood, self.neighbourhoods[number]).holds():
                whole = False
                restart(self, number)
        self.notice_solution()
        return whole

    def save(self, decisions: Ints) -> None:
        self.engine.work += self.decision_count // 8
        for decision in range(self.decision_count):
            decisions[decision] = self.values[decision]

    def randomise(self) -> None:
        for number in range(self.neighbourhood_count):
            restart(self, number)
        self.notice_solution()

    def notice_solution(self) -> None:
        if self.engine.violated.size or self.stopped:
            return
        if self.objective_slot < 0:
            self.best.record(self.values, 0)
            self.call_back()
            self.stopped |= not self.all_solutions
        elif not self.best.exists or self.objective() < self.best.objective:
            self.best.record(self.values, self.objective())
            self.prove_bound(self.objective_bound)

    def aim_at(self, target: Int) -> None:
        """Have the goals ask for an objective of at most this."""
        slot = self.target_slot
        self.engine.assign(slot, max(self.engine.low[slot], min(target, self.engine.high[slot])))
        self.engine.propagate()
        self.engine.commit()

    def prove_bound(self, bound: Int) -> None:
        self.objective_bound = max(self.objective_bound, bound)
        if self.best.exists and self.best.objective <= self.objective_bound:
            self.exhaust()

    def exhaust(self) -> None:
        """There is no solution, no better one or no other one, whichever was being looked for."""
        self.exhausted |= not self.stopped
        self.stopped = True

    def call_back(self) -> None:
        """The one place where the search calls Python. The poller keeps its own exceptions."""
        self.next_poll = self.engine.work + WORK_BETWEEN_POLLS
        sample_violated(self)
        if self.poller is not None and self.poller():
            self.stopped = True


@cython.cfunc
def sample_violated(walk: Walk) -> cython.void:
    violated = walk.engine.violated
    stride = 1 + violated.size // SAMPLED_CONSTRAINTS
    place = walk.polls % stride
    while place < violated.size:
        walk.violated_time[violated.items[place]] += stride
        place += stride
    walk.polls += 1


@cython.cfunc
def restart(walk: Walk, number: Int) -> cython.void:
    walk.scratch.clear()
    cython.cast(Neighbourhood, walk.neighbourhoods[number]).start(walk.scratch)
    walk.engine.apply(walk.scratch)
    walk.settle_in(walk.scratch)
