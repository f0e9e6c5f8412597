"""Finds out whether a program is flat enough for a table of scores: all its sums read the decisions themselves."""

import numpy as np
from numpy.typing import NDArray

from fzncc.runtime.engine.wiring import rows_of
from fzncc.runtime.program import Program, Shape

MOST_VALUES = 1024  # of one decision
MOST_CELLS = 4_000_000
MOST_UPDATES = 100_000  # of scores, by a mean move
LARGEST = 2**40


def objective_coefficients(program: Program) -> NDArray[np.float64] | None:
    """For each decision, if the objective is a plain sum of them, or a plain sum of such a sum."""
    sums, slot, factor = program.sums, program.objective, 1.0
    coefficients = np.zeros(program.decision_count, float)
    while slot >= program.decision_count:
        rows = np.flatnonzero(program.sum_slots == slot)
        if not len(rows) or sums.shapes[rows[0]] != Shape.PLAIN:
            return None
        span = slice(sums.starts[rows[0]], sums.starts[rows[0] + 1])
        if span.stop - span.start != 1:
            if (sums.slots[span] >= program.decision_count).any():
                return None
            np.add.at(coefficients, sums.slots[span], factor * sums.coefficients[span].astype(float))
            return coefficients
        slot, factor = sums.slots[span.start], factor * float(sums.coefficients[span.start])
    coefficients[slot] = factor
    return coefficients


def weighed_rows(program: Program) -> int:
    """All penalties but the goal of a whole objective."""
    count = len(program.penalties.shapes)
    return count - 1 if count == program.constraint_count + 1 else count


def can_keep_scores(program: Program) -> bool:
    penalties, count, rows = program.penalties, program.decision_count, weighed_rows(program)
    if program.neighbourhoods or program.goal_end < len(penalties.shapes) or not program.constraint_count:
        return False
    end = penalties.starts[rows]
    slots, row_of = penalties.slots[:end], rows_of(penalties)[:end]
    if ((slots >= count) & (slots != program.target)).any() or np.maximum(-program.low, program.high).max() > LARGEST:
        return False
    if rows < len(penalties.shapes) and objective_coefficients(program) is None:
        return False
    sizes = (program.high - program.low + 1.0) * (np.arange(len(program.low)) < count)
    cells = np.where(penalties.shapes[row_of] == Shape.IS_ZERO, 1, sizes[slots])
    updates = ((np.diff(penalties.starts)[row_of] - 1) * cells)[row_of < program.constraint_count].sum()
    repeats = len(np.unique(row_of * len(program.low) + slots)) < len(slots)
    return bool(
        sizes.sum() <= MOST_CELLS and sizes.max() <= MOST_VALUES and updates <= MOST_UPDATES * count and not repeats
    )
