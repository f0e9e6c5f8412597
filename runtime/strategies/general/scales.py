"""Measures, on random moves, how much each penalty and the objective change, so that no scale drowns the rest."""

import cython
from cython.cimports.fzncc.runtime.engine.engine import IS_ZERO, Move
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.support.native import ANY, IndexSet, Int, Ints, Memory, Real, Reals, Stack, to_array

MOVES_PER_DECISION = cython.declare(Int, 6)
LEAST_MOVES = cython.declare(Int, 2000)
MOST_WORK = cython.declare(Int, 3_000_000)
SMALL_STEPS = 50  # one change of the objective in so many counts as small


class Scales:
    def __init__(self, walk: Walk) -> None:
        scratch, changes = Memory(), Stack()
        counts = scratch.zeros(walk.engine.penalty_count)
        self.steps = walk.memory.reals(walk.engine.penalty_count)
        sample(walk, self.steps, counts, changes)
        for penalty in range(walk.engine.penalty_count):
            is_flat = not counts[penalty] or walk.engine.penalties[penalty].shape >= IS_ZERO
            self.steps[penalty] = 1 if is_flat else max(1.0, self.steps[penalty] / counts[penalty])
        sizes = to_array(changes.items, changes.size)
        sizes.sort()
        self.objective_step = sizes.mean(dtype=float) if changes.size else 1
        self.least_objective_step = sizes[changes.size // SMALL_STEPS] if changes.size else 1


@cython.cfunc
@cython.exceptval(-1)
def sample(walk: Walk, totals: Reals, counts: Ints, objective_changes: Stack) -> cython.int:
    engine, move, seen = walk.engine, Move(walk.decision_count), IndexSet(walk.engine.penalty_count)
    end, objective = engine.work + MOST_WORK, walk.objective()
    for _ in range(LEAST_MOVES + MOVES_PER_DECISION * walk.decision_count if walk.decision_count else 0):
        if engine.work > end or not walk.running():
            break
        if not walk.propose(move, walk.random.below(walk.decision_count), ANY):
            continue
        walk.attempt(move)
        if walk.objective() != objective:
            objective_changes.push(cython.cast(Int, min(abs(cython.cast(Real, walk.objective()) - objective), 1e18)))
        for i in range(engine.trail.size()):
            entry = engine.trail.bottom + i
            penalty = engine.penalty_at(entry.place)
            if penalty >= 0 and not seen.has(penalty) and entry.place[0] != entry.value:
                seen.add(penalty)
                totals[penalty] += abs(cython.cast(Real, entry.place[0]) - entry.value)
                counts[penalty] += 1
        seen.clear()
        engine.undo()
    return 0


def scales_of(walk: Walk) -> Scales:
    if "scales" not in walk.engine.shared:
        walk.engine.shared["scales"] = Scales(walk)
    return walk.engine.shared["scales"]
