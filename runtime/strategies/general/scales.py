"""Measures, on random moves, how much each penalty and the objective change.

Weights are for one such step. Otherwise a constraint in grams would drown one in tonnes.
"""

import cython
from cython.cimports.fzncc.runtime.engine.engine import IS_ZERO, Move
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.support.native import ANY, IndexSet, Int, Ints, Memory, Real, Reals, Stack, to_array

MOVES_PER_DECISION = cython.declare(Int, 6)  # so that nearly every decision moves at least once
LEAST_MOVES = cython.declare(Int, 2000)  # besides those, for a steady mean on a small model
MOST_WORK = cython.declare(Int, 3_000_000)  # about 30 ms, since the first turn waits for it
LARGEST_CHANGE = cython.declare(Real, 1e18)  # of the objective; a larger one might not fit 64 bits


class Scales:
    """Get it from `scales_of`. A step is 1 for a penalty that no move changed, or that is only ever 0 or 1."""

    def __init__(self, walk: Walk) -> None:
        engine = walk.engine
        scratch, objective_changes = Memory(), Stack()
        totals, counts = scratch.reals(engine.penalty_count), scratch.zeros(engine.penalty_count)
        if walk.decision_count:
            sample(walk, totals, counts, objective_changes)
        self.steps = walk.memory.reals(engine.penalty_count)
        for penalty in range(engine.penalty_count):
            is_graded = counts[penalty] > 0 and engine.penalties[penalty].shape < IS_ZERO
            self.steps[penalty] = max(1.0, totals[penalty] / counts[penalty]) if is_graded else 1
        self.objective_step = 1
        if objective_changes.size:
            self.objective_step = to_array(objective_changes.items, objective_changes.size).mean(dtype=float)


@cython.cfunc
@cython.exceptval(-1)
def sample(walk: Walk, totals: Reals, counts: Ints, objective_changes: Stack) -> cython.int:
    """Probe random moves. For each penalty, add up the sizes of its changes and count them."""
    engine = walk.engine
    move, seen = Move(walk.decision_count), IndexSet(engine.penalty_count)
    end, objective = engine.work + MOST_WORK, walk.objective()
    for _ in range(LEAST_MOVES + MOVES_PER_DECISION * walk.decision_count):
        if engine.work > end or not walk.running():
            break
        if not walk.propose(move, walk.random.below(walk.decision_count), ANY):
            continue
        walk.attempt(move)
        if walk.objective() != objective:
            change: Real = abs(cython.cast(Real, walk.objective()) - objective)
            objective_changes.push(cython.cast(Int, min(change, LARGEST_CHANGE)))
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
    """The strategies of a worker share one, which is measured when the first of them asks."""
    if "scales" not in walk.engine.shared:
        walk.engine.shared["scales"] = Scales(walk)
    return walk.engine.shared["scales"]
