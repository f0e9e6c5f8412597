"""Finds the penalties that some slots have an effect on."""

from typing import Any

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import TO_LITERALS, TO_PENALTY, TO_READER, Engine
from cython.cimports.fzncc.runtime.invariants.invariant import Invariant
from cython.cimports.fzncc.runtime.support.native import Int, Ints, Stack, data_of


def penalties_reading(engine: Engine, slots: Any) -> Any:
    """One flag for each penalty. No edge leads from a cell to the elements that may select it, so those are added."""
    reached, penalties = np.zeros(len(engine.program.low), np.int64), np.zeros(engine.penalty_count, np.int64)
    shelves: dict[int, tuple[Any, list[int]]] = {}
    for call in engine.program.invariants:
        if call.kind in ("element", "element2d"):
            shelves.setdefault(id(call.args.cells), (call.args.cells, []))[1].append(call.outputs[0])
    pending = Stack()
    while len(slots):
        for slot in slots:
            pending.push(slot)
        follow_edges(engine, pending, data_of(reached), len(reached), data_of(penalties))
        touched = [key for key, (cells, _) in shelves.items() if reached[cells].any()]
        slots = [output for key in touched for output in shelves.pop(key)[1]]
    return penalties


@cython.cfunc
def follow_edges(engine: Engine, pending: Stack, reached: Ints, slot_count: Int, penalties: Ints) -> cython.void:
    while pending.size:
        slot = pending.pop()
        if slot < 0 or reached[slot]:
            continue
        reached[slot] = True
        for i in range(engine.nodes[slot].first_edge, engine.nodes[slot].end_edge):
            kind, target = engine.edges[i].kind, engine.edges[i].target
            if kind >= TO_PENALTY:
                penalties[target] = True
            elif kind == TO_READER:
                output = cython.cast(Invariant, engine.readers[target]).output
                while 0 <= output < slot_count and engine.nodes[output].reader == target and not reached[output]:
                    pending.push(output)
                    output += 1
            elif kind == TO_LITERALS:
                for literal in range(engine.literal_rows[target].count):
                    pending.push(engine.literal_rows[target].slots[literal])
            else:
                pending.push(target)
