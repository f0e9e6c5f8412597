"""What all strategies share: the present assignment, its neighbourhoods, the best solution and the budget."""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Move
from cython.cimports.fzncc.runtime.neighbourhoods.neighbourhood import Neighbourhood
from cython.cimports.fzncc.runtime.portfolio.incumbent import Incumbent
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Flag, Int, Ints, Real, to_array

from fzncc.runtime.engine.assembly import assemble
from fzncc.runtime.neighbourhoods import KINDS
from fzncc.runtime.neighbourhoods.reassign import Reassign
from fzncc.runtime.program import Program
from fzncc.runtime.settings import Settings

WORK_BETWEEN_POLLS = cython.declare(Int, 100_000)  # about 1 ms: a stop is prompt, and Python costs little
SAMPLED_CONSTRAINTS = cython.declare(Int, 1000)  # at most about so many are counted at a poll, to keep it cheap
WORK_OF_A_PROBE = cython.declare(Int, 4)  # its fixed cost, besides the edges that it follows
WORKER_SEED_STEP = 0x9E3779B9  # large, so that worker 1 of one seed does not repeat worker 0 of the next


class Walk:
    """The state of one worker's local search. A strategy changes it by moves:

        while walk.next_iteration():
            if walk.propose(move, decision, ANY):
                if walk.attempt(move) <= 0:
                    walk.keep(move)
                else:
                    walk.engine.undo()

    Each state that is kept is checked, and recorded in `best` if it is a better solution.
    """

    def __init__(self, program: Program, settings: Settings) -> None:
        self.program, self.settings = program, settings
        self.engine = assemble(program, settings.seed + WORKER_SEED_STEP * settings.worker)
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
        self.set_target(self.engine.high[self.target_slot])

    def divide_decisions(self) -> None:
        """Give each decision to one neighbourhood: that of its implicit constraint, or else `Reassign`."""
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
        """How much a move would raise the penalties. The state is left as it was."""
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
        """Commit an applied move, and record the state if it is a better solution."""
        self.commit(move)
        self.record_if_better()

    def make(self, move: Move) -> None:
        """Apply a move and keep it."""
        self.engine.apply(move)
        self.keep(move)

    def commit(self, move: Move) -> None:
        """Commit an applied move and tell the neighbourhoods, but record no solution."""
        self.engine.commit()
        self.engine.work += 2 * move.size
        for i in range(move.size):
            decision = move.decisions[i]
            old, new = self.committed[decision], self.values[decision]
            if old != new:
                self.committed[decision] = new
                self.best.outdated.add(decision)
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
        self.commit(self.scratch)
        whole: Flag = True
        for number in range(self.neighbourhood_count):
            if not cython.cast(Neighbourhood, self.neighbourhoods[number]).holds():
                whole = False
                restart(self, number)
        self.record_if_better()
        return whole

    def save(self, decisions: Ints) -> None:
        """Copy the present decisions into an array, for a later `load`."""
        self.engine.work += self.decision_count // 8
        for decision in range(self.decision_count):
            decisions[decision] = self.values[decision]

    def randomise(self) -> None:
        """Draw new values for all decisions, on which the implicit constraints hold."""
        for number in range(self.neighbourhood_count):
            restart(self, number)
        self.record_if_better()

    def record_if_better(self) -> None:
        """Record the present state if it is a solution, and better than the best where there is an objective."""
        if self.engine.violated.size or self.stopped:
            return
        if self.objective_slot < 0:
            self.best.record(self.values, 0)
            self.poll()
            self.stopped |= not self.all_solutions
        elif not self.best.exists or self.objective() < self.best.objective:
            self.best.record(self.values, self.objective())
            self.prove_bound(self.objective_bound)

    def set_target(self, target: Int) -> None:
        """Have the goals ask for an objective of at most this."""
        slot = self.target_slot
        self.engine.assign(slot, max(self.engine.low[slot], min(target, self.engine.high[slot])))
        self.engine.propagate()
        self.engine.commit()

    def prove_bound(self, bound: Int) -> None:
        """No solution has an objective below this. The search ends when its best solution meets the bound."""
        self.objective_bound = max(self.objective_bound, bound)
        if self.best.exists and self.best.objective <= self.objective_bound:
            self.prove_exhausted()

    def prove_exhausted(self) -> None:
        """There is no solution, no better one or no other one, whichever was being looked for."""
        self.exhausted |= not self.stopped
        self.stopped = True

    def poll(self) -> None:
        """Ask the caller whether to stop. Hot loops call Python only here, and the poller must not raise."""
        self.next_poll = self.engine.work + WORK_BETWEEN_POLLS
        sample_violated(self)
        if self.poller is not None and self.poller():
            self.stopped = True


@cython.cfunc
def sample_violated(walk: Walk) -> cython.void:
    """Count this poll towards `violated_time`, which `fzncc explain` shows."""
    violated = walk.engine.violated
    stride = 1 + violated.size // SAMPLED_CONSTRAINTS
    place = walk.polls % stride
    while place < violated.size:
        walk.violated_time[violated.items[place]] += stride
        place += stride
    walk.polls += 1


@cython.cfunc
def restart(walk: Walk, number: Int) -> cython.void:
    """Draw new values for the decisions of one neighbourhood."""
    walk.scratch.clear()
    cython.cast(Neighbourhood, walk.neighbourhoods[number]).start(walk.scratch)
    walk.engine.apply(walk.scratch)
    walk.commit(walk.scratch)
