"""Turns a program's rows, which say what each slot reads, into edges, which say what reads each slot."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fzncc.runtime.program import Ints, Program, Shape, Sums

# A direct slot passes its change on by a nested call. Every so many levels it is queued, which bounds the depth.
DIRECT_LEVELS = 16
FEW_INPUTS = 4  # with no more, and one reader, computing a slot anew for each input is cheaper than queueing it


class Wire(IntEnum):
    """What an edge leads to. A slot's edges are sorted by this, so that the penalties form one tight loop."""

    DIRECT_SUM = 0
    QUEUED_SUM = 1
    READER = 2
    LITERALS = 3
    PENALTY = 4
    DISEQUALITY = 5  # a penalty that forbids one value of the slot; a scan of all values treats these apart


class Wiring(NamedTuple):
    """The edges of all slots as compressed rows; the columns are the fields of `Edge` in `engine.pxd`."""

    starts: Ints  # of each slot's edges
    kinds: Ints
    targets: Ints
    payloads: Ints
    direct: NDArray[np.bool_]  # of each slot


def rows_of(sums: Sums) -> Ints:
    """The row that each term is in."""
    return np.repeat(np.arange(len(sums.shapes)), np.diff(sums.starts))


def wire(program: Program, watches: Ints, reader_slots: Ints, literal_sources: Ints) -> Wiring:
    """`watches` has rows of slot, reader and position; `reader_slots` has each reader's first output, or -1."""
    sums, penalties, slots = program.sums, program.penalties, len(program.low)
    sum_targets, penalty_targets = program.sum_slots[rows_of(sums)], rows_of(penalties)
    sources = np.concatenate([sums.slots, watches[:, 0], literal_sources, penalties.slots])
    fanout = np.bincount(sources, minlength=slots)
    fanout[literal_sources] += FEW_INPUTS  # stands for all that read the literals

    computed = np.concatenate([sum_targets, reader_slots[watches[:, 1]]])
    inputs = np.bincount(computed[computed >= 0], minlength=slots)
    cheap_to_repeat = (inputs <= FEW_INPUTS) & (fanout <= 1)
    direct = ((inputs <= 1) | cheap_to_repeat) & (program.levels % DIRECT_LEVELS != 0)

    forbids_one_value = (penalties.shapes[penalty_targets] == Shape.IS_ZERO) & (np.abs(penalties.coefficients) == 1)
    kinds = np.concatenate(
        [
            np.where(direct[sum_targets], Wire.DIRECT_SUM, Wire.QUEUED_SUM),
            np.full(len(watches), Wire.READER),
            np.full(len(literal_sources), Wire.LITERALS),
            np.where(forbids_one_value, Wire.DISEQUALITY, Wire.PENALTY),
        ]
    )
    order = np.argsort(sources * len(Wire) + kinds, kind="stable")
    starts = np.concatenate([[0], np.cumsum(np.bincount(sources, minlength=slots))])
    # A large model has millions of edges, so each column is sorted, and its unsorted copy freed, before the next.
    del sources
    kinds = kinds[order]
    targets = np.concatenate([sum_targets, watches[:, 1], np.arange(len(literal_sources)), penalty_targets])[order]
    del penalty_targets
    payloads = np.concatenate([sums.coefficients, watches[:, 2], literal_sources * 0, penalties.coefficients])[order]
    return Wiring(starts, kinds, targets, payloads, direct)
