"""Reads the shapes of the boxes off a `boxes` structure, whose operands are those of `ir/ops/boxes.py`, as slots."""

from typing import Any, NamedTuple

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.support.native import Int

MOST_SHAPES = 32  # of one box


class Outline(NamedTuple):
    """The fields of a `Shape`, without its box."""

    value: int  # of the box's choice
    width: int
    height: int
    least_x: int
    most_x: int
    least_y: int
    most_y: int


def outlines_of(engine: Engine, args: Any, box: int) -> list[Outline]:
    """A corner's bound is taken to be that of the box's smallest size, so a larger size has less room."""
    program, x, y = engine.program, args.xs[box], args.ys[box]
    sizes = {}
    for value in choices_of(program, args.choices[box]):
        if args.choices[box] < program.decision_count:
            engine.assign(args.choices[box], value)
            engine.propagate()
        size = engine.values[cython.cast(Int, args.widths[box])], engine.values[cython.cast(Int, args.heights[box])]
        sizes.setdefault(size, value)
        engine.undo()
    right = int(program.high[x]) + min([width for width, _ in sizes])
    top = int(program.high[y]) + min([height for _, height in sizes])
    return [
        Outline(value, width, height, int(program.low[x]), right - width, int(program.low[y]), top - height)
        for (width, height), value in sizes.items()
    ]


def choices_of(program: Any, slot: int) -> list[int]:
    if slot >= program.decision_count:
        return [0]
    ranges = program.domain_ranges.reshape(-1, 2)[program.domain_starts[slot] : program.domain_starts[slot + 1]]
    return [value for low, high in ranges.tolist() for value in range(low, high + 1)[:MOST_SHAPES]][:MOST_SHAPES]
