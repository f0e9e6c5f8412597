"""Finds out whether a program suits a `ScoreTable`: all its sums must read the decisions themselves."""

import numpy as np
from numpy.typing import NDArray

from fzncc.runtime.engine.wiring import rows_of
from fzncc.runtime.program import Program, Shape

MOST_VALUES = 1024  # of one decision, since each is looked at whenever the decision is
MOST_CELLS = 4_000_000  # of the table, which then takes 32 MB
MOST_UPDATES = 100_000  # cells that an average move changes; beyond that, probing a sample of moves is cheaper
LARGEST_VALUE = 2**40  # of any slot, so that a float holds the scores well enough to compare them


def objective_coefficients(program: Program) -> NDArray[np.float64] | None:
    """For each decision, if the objective is a plain sum of decisions or a multiple of one. Otherwise None."""
    sums = program.sums
    coefficients = np.zeros(program.decision_count, float)
    slot, factor = program.objective, 1.0
    while slot >= program.decision_count:
        rows = np.flatnonzero(program.sum_slots == slot)
        if not len(rows) or sums.shapes[rows[0]] != Shape.PLAIN:
            return None
        terms = slice(sums.starts[rows[0]], sums.starts[rows[0] + 1])
        slots, factors = sums.slots[terms], factor * sums.coefficients[terms].astype(float)
        if len(slots) != 1:
            if (slots >= program.decision_count).any():
                return None
            np.add.at(coefficients, slots, factors)
            return coefficients
        slot, factor = slots[0], factors[0]
    coefficients[slot] = factor
    return coefficients


def scored_row_count(program: Program) -> int:
    """The table covers all penalties, except a single goal for the whole objective."""
    count = len(program.penalties.shapes)
    return count - 1 if count == program.constraint_count + 1 else count


def can_keep_scores(program: Program) -> bool:
    penalty_count = len(program.penalties.shapes)
    has_parts_or_guide = program.goal_end < penalty_count
    if program.neighbourhoods or has_parts_or_guide or not program.constraint_count:
        return False
    if np.maximum(-program.low, program.high).max() > LARGEST_VALUE:
        return False
    row_count = scored_row_count(program)
    if row_count < penalty_count and objective_coefficients(program) is None:
        return False
    term_count = program.penalties.starts[row_count]
    return _reads_decisions_once(program, term_count) and _is_affordable(program, term_count)


def _reads_decisions_once(program: Program, term_count: int) -> bool:
    """Is each of the penalties' first so many terms a decision or the target, and none twice in its row?"""
    slots = program.penalties.slots[:term_count]
    if ((slots >= program.decision_count) & (slots != program.target)).any():
        return False
    rows = rows_of(program.penalties)[:term_count]
    return len(np.unique(rows * len(program.low) + slots)) == len(slots)


def _is_affordable(program: Program, term_count: int) -> bool:
    penalties = program.penalties
    slots, rows = penalties.slots[:term_count], rows_of(penalties)[:term_count]
    sizes = program.high - program.low + 1.0
    sizes[program.decision_count :] = 0
    # A term's cells are updated when any other term of its row changes. A disequality forbids a single value.
    cells = np.where(penalties.shapes[rows] == Shape.IS_ZERO, 1, sizes[slots])
    other_terms = np.diff(penalties.starts)[rows] - 1
    updates = (other_terms * cells)[rows < program.constraint_count].sum()
    is_small = sizes.sum() <= MOST_CELLS and sizes.max() <= MOST_VALUES
    return bool(is_small and updates <= MOST_UPDATES * program.decision_count)
