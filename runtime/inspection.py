"""A Python face for the engine and the neighbourhoods, for tests and benchmarks. No search uses it."""

from collections.abc import Mapping
from typing import Any

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine, Move
from cython.cimports.fzncc.runtime.invariants.invariant import Invariant, Suggestion
from cython.cimports.fzncc.runtime.neighbourhoods.neighbourhood import Neighbourhood
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.chains import EjectionChains
from cython.cimports.fzncc.runtime.strategies.general.focus import focus_of
from cython.cimports.fzncc.runtime.strategies.general.score_table import ScoreTable
from cython.cimports.fzncc.runtime.support.native import ANY, Int, to_array

from fzncc.runtime.program import Program
from fzncc.runtime.settings import Settings

NewValues = Mapping[int, int]  # decision to value
Wish = tuple[int, int | None]  # a slot, and the value that is wanted of it, or None for any


@cython.cfunc
def as_wish(suggestion: Suggestion) -> Any:
    """None where nothing is suggested."""
    if suggestion.slot < 0:
        return None
    return suggestion.slot, None if suggestion.value == ANY else suggestion.value


@cython.final
@cython.cclass
class Inspector:
    """Each decision starts at its least value, so the implicit constraints hold only after `randomise`."""

    walk = cython.declare(Walk, visibility="readonly")
    engine: Engine
    move: Move

    def __init__(self, program: Program, seed: int = 0) -> None:
        self.walk = Walk(program, Settings(seed=seed, all_solutions=True))
        self.engine, self.move = self.walk.engine, Move(self.walk.decision_count)

    def values(self) -> list[int]:
        """Of all slots."""
        return list(to_array(self.engine.values, len(self.walk.program.low)).tolist())

    def decisions(self) -> list[int]:
        return list(to_array(self.engine.values, self.walk.decision_count).tolist())

    def violations(self) -> list[int]:
        """Of the constraints, without the goals."""
        return [self.engine.violation(penalty) for penalty in range(self.engine.constraint_count)]

    def violated(self) -> list[int]:
        """The constraints that the engine lists as violated, as of the last commit."""
        return sorted([self.engine.violated.items[i] for i in range(self.engine.violated.size)])

    def work(self) -> int:
        return self.engine.work

    def apply(self, changes: NewValues) -> float:
        """Returns how much the penalties have risen since the last commit."""
        self.fill(changes)
        return self.engine.apply(self.move)

    def undo(self) -> None:
        self.engine.undo()

    def commit(self) -> None:
        self.fill(dict(enumerate(self.decisions())))
        self.walk.commit(self.move)

    def make(self, changes: NewValues) -> None:
        """Apply and commit."""
        self.apply(changes)
        self.walk.commit(self.move)

    def suggest(self, slot: int, wanted: int | None = None) -> Wish | None:
        """The input and value that the invariant that computes a slot suggests."""
        invariant: Invariant = self.invariant_of(slot)
        suggestion = invariant.suggest(slot - invariant.output, ANY if wanted is None else wanted)
        return as_wish(suggestion)

    def culprits(self, slot: int) -> list[int]:
        """The slots among that invariant's inputs that it blames."""
        invariant: Invariant = self.invariant_of(slot)
        count: Int = invariant.input_count
        return [invariant.input_slot(i) for i in range(count) if invariant.is_culprit(invariant.input_position(i))]

    def randomise(self) -> None:
        """Start every neighbourhood afresh, and commit."""
        self.walk.randomise()

    def start(self, neighbourhood: int) -> dict[int, int]:
        """The values that a neighbourhood would start from. They are numbered as in the program."""
        self.move.clear()
        cython.cast(Neighbourhood, self.walk.neighbourhood_objects[neighbourhood]).start(self.move)
        return self.changes()

    def holds(self) -> bool:
        """Does every neighbourhood say that its constraint is true?"""
        return all([cython.cast(Neighbourhood, each).holds() for each in self.walk.neighbourhood_objects])

    def propose(self, decision: int, value: int | None = None) -> dict[int, int] | None:
        return self.changes() if self.walk.propose(self.move, decision, ANY if value is None else value) else None

    def numbered_moves(self, decision: int) -> list[dict[int, int]]:
        """All numbered moves of a decision that are possible now."""
        owner = cython.cast(Neighbourhood, self.walk.owner(decision))
        moves = []
        for number in range(owner.move_count(decision)):
            self.move.clear()
            if owner.numbered_move(self.move, decision, number):
                moves.append(self.changes())
        return moves

    def probe_randomly(self, count: Int, keep_every: Int = 0) -> int:
        """Propose so many moves of random decisions, probe them, and keep one in so many. Returns the probes made."""
        before: Int = self.walk.probes
        for attempt in range(1, count + 1):
            if self.walk.propose(self.move, self.engine.random.below(self.walk.decision_count), ANY):
                self.walk.attempt(self.move)
                if keep_every and attempt % keep_every == 0:
                    self.walk.commit(self.move)
                else:
                    self.engine.undo()
        return self.walk.probes - before

    def focus(self, penalty: int) -> Wish | None:
        """A decision and a value that the walk back from a violated penalty ends at."""
        suggestion = focus_of(self.engine).draw(penalty)
        return as_wish(suggestion)

    def chain(self, changes: NewValues) -> tuple[dict[int, int], float]:
        """These changes with the repairs that follow them, and what all of them cost. Nothing is kept."""
        chains: EjectionChains = EjectionChains(self.walk)
        self.fill(changes)
        rise = chains.attempt(self.move, -float("inf"))
        self.engine.undo()
        return self.changes(), rise

    def scores_after(self, changes: list[tuple[int, int]]) -> list[list[float]]:
        """Make these changes one by one under a table of scores, and return its row for each decision."""
        scores: ScoreTable = ScoreTable(self.engine, self.engine.constraint_count)
        scores.rebuild()
        for decision, value in changes:
            scores.before_change(decision, value)
            self.make({decision: value})
        sizes = (self.walk.program.high - self.walk.program.low + 1).tolist()
        return [[scores.of(d)[cython.cast(Int, i)] for i in range(sizes[d])] for d in range(self.walk.decision_count)]

    def invariant_of(self, slot: int) -> Invariant:
        reader: Int = self.engine.nodes[cython.cast(Int, slot)].reader
        if reader < 0:
            raise ValueError(f"no invariant computes slot {slot}")
        return cython.cast(Invariant, self.engine.reader_objects[reader])

    def fill(self, changes: NewValues) -> None:
        self.move.clear()
        for decision, value in changes.items():
            if not 0 <= decision < self.walk.decision_count:
                raise ValueError(f"slot {decision} is no decision")
            self.move.add(decision, value)

    def changes(self) -> dict[int, int]:
        changes = {self.move.decisions[i]: self.move.values[i] for i in range(self.move.size)}
        if len(changes) < self.move.size:
            raise ValueError("a move names a decision twice")
        return changes
