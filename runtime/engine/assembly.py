"""Builds an engine from a program: every slot gets its first value, and then its edges."""

from typing import Any

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Edge, Engine, LiteralRow, shaped
from cython.cimports.fzncc.runtime.engine.sum_table import SumTable
from cython.cimports.fzncc.runtime.invariants.invariant import Invariant
from cython.cimports.fzncc.runtime.support.native import Int, Ints, Memory, to_array

from fzncc.runtime.engine.wiring import Wiring, wire
from fzncc.runtime.invariants import KINDS
from fzncc.runtime.program import Program, rows_by_slot

DENSE_ROW_SLACK = 4  # a row of literals is indexed by value if at least one entry in so many is used


def assemble(program: Program, seed: int) -> Engine:
    """An engine in which each decision has its least value, and all else is computed from those."""
    engine: Engine = Engine(program, seed)
    compute_slots(engine)
    compute_penalties(engine)
    reader_slots = np.array([cython.cast(Invariant, reader).output for reader in engine.reader_objects], np.int64)
    watches = to_array(engine.watches.items, engine.watches.size).reshape(-1, 3)
    install_edges(engine, wire(program, watches, reader_slots, install_literals(engine)))
    return engine


def compute_slots(engine: Engine) -> None:
    """Level by level. There are no edges yet, so a new invariant's outputs wake nothing."""
    program, scratch = engine.program, Memory()
    count: Int = len(program.low)
    levels, order = scratch.view(program.levels), scratch.view(np.argsort(program.levels, kind="stable"))
    sums: SumTable = SumTable(program.sums)
    sum_rows, literal_rows = (
        scratch.view(rows_by_slot(program.sum_slots, count)),
        scratch.view(rows_by_slot(program.literals[:, 0], count)),
    )
    literals = scratch.view(program.literals)
    calls = {call.outputs[0]: call for call in program.invariants}
    for slot in range(count):
        engine.nodes[slot].level, engine.nodes[slot].reader, engine.nodes[slot].direct = levels[slot], -1, True
    for i in range(count):
        slot = order[i]
        node = engine.nodes + slot
        if sum_rows[slot] >= 0:
            node.total, node.shape = sums.total(sum_rows[slot], engine.values), sums.shapes[sum_rows[slot]]
            engine.values[slot] = shaped(node.shape, node.total)
        elif literal_rows[slot] >= 0:
            literal: Ints = literals + 3 * literal_rows[slot]
            engine.values[slot] = engine.values[literal[1]] == literal[2]
        elif slot in calls:
            KINDS[calls[slot].kind](engine, calls[slot])
            engine.propagate()
            engine.trail.top = engine.trail.bottom


def compute_penalties(engine: Engine) -> None:
    """A constraint or goal starts at a price of 1 for each unit of violation; the penalties after them are free."""
    table: SumTable = SumTable(engine.program.penalties)
    end: Int = engine.program.goal_end
    for row in range(engine.penalty_count):
        penalty = engine.penalties + row
        penalty.total, penalty.shape, penalty.slope = table.total(row, engine.values), table.shapes[row], row < end
        engine.classify(row)


def install_literals(engine: Engine) -> Any:
    """Make a row for each slot that has literals, and return those slots."""
    literals = engine.program.literals
    literals = literals[np.lexsort((literals[:, 2], literals[:, 1]))]
    sources, firsts = np.unique(literals[:, 1], return_index=True)
    block = engine.memory.allocate(len(sources), cython.sizeof(LiteralRow))
    engine.literal_rows = cython.cast(cython.pointer[LiteralRow], block)
    slots, values = engine.memory.view(literals[:, 0]), engine.memory.view(literals[:, 2])
    starts = engine.memory.view(np.append(firsts, len(literals)))
    for number in range(len(sources)):
        row = engine.literal_rows + number
        first, end = starts[number], starts[number + 1]
        row.low, row.count, row.slots, row.values = values[first], end - first, slots + first, values + first
        if values[end - 1] < row.low + DENSE_ROW_SLACK * (row.count + 4):
            row.count, row.values = values[end - 1] - row.low + 1, cython.NULL
            row.slots = engine.memory.filled(row.count, -1)
            for i in range(first, end):
                row.slots[values[i] - row.low] = slots[i]
    return sources


def install_edges(engine: Engine, wiring: Wiring) -> None:
    scratch = Memory()
    starts, direct = scratch.view(wiring.starts), scratch.view(wiring.direct)
    kinds, targets, payloads = scratch.view(wiring.kinds), scratch.view(wiring.targets), scratch.view(wiring.payloads)
    engine.edges = cython.cast(cython.pointer[Edge], engine.memory.allocate(len(wiring.kinds), cython.sizeof(Edge)))
    for i in range(len(wiring.kinds)):
        engine.edges[i].kind, engine.edges[i].target, engine.edges[i].payload = kinds[i], targets[i], payloads[i]
    for slot in range(len(wiring.direct)):
        node = engine.nodes + slot
        node.first_edge, node.end_edge, node.direct = starts[slot], starts[slot + 1], direct[slot]
