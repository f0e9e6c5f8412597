"""The program as a graph of slots and *nodes*: its sums, constraints, literals and calls, numbered in that order."""

from random import Random

import numpy as np

from fzncc.runtime.program import Call, Ints, Program
from fzncc.runtime.strategies.exact.analysis import Adjacency, distinct, grouped


def gathered(adjacency: Adjacency, rows: Ints) -> Ints:
    """The places in `adjacency.items` of all items of these rows."""
    firsts, sizes = adjacency.starts[rows], adjacency.starts[rows + 1] - adjacency.starts[rows]
    return np.asarray(np.repeat(firsts - (np.cumsum(sizes) - sizes), sizes) + np.arange(sizes.sum()))


def _adjacency(sizes: list[Ints], items: list[Ints]) -> Adjacency:
    return Adjacency(np.append(0, np.cumsum(np.concatenate(sizes))), np.concatenate(items))


class ProgramGraph:
    def __init__(self, program: Program) -> None:
        self.program, self.calls = program, program.invariants + program.neighbourhoods
        sums, penalties, count = program.sums, program.penalties, program.constraint_count
        self.first_constraint = len(sums.shapes)
        self.first_literal = self.first_constraint + count
        self.first_call = self.first_literal + len(program.literals)
        term_count = penalties.starts[count]
        self.coefficients = np.concatenate([sums.coefficients, penalties.coefficients[:term_count]])
        self.constants = np.concatenate([sums.constants, penalties.constants[:count]])
        self.shapes = np.concatenate([sums.shapes, penalties.shapes[:count]])

        operands = [self._slots_of(call) for call in self.calls]
        results = [np.array(call.outputs, np.int64) for call in self.calls]
        one_each = np.ones(len(program.literals), np.int64)
        self.inputs = _adjacency(
            [np.diff(sums.starts), np.diff(penalties.starts[: count + 1]), one_each, _lengths(operands)],
            [sums.slots, penalties.slots[:term_count], program.literals[:, 1], *operands],
        )
        self.outputs = _adjacency(
            [np.ones(len(sums.shapes), np.int64), np.zeros(count, np.int64), one_each, _lengths(results)],
            [program.sum_slots, program.literal_slots, *results],
        )
        nodes = np.arange(self.first_call + len(self.calls))
        self.readers = grouped(self.inputs.items, np.repeat(nodes, np.diff(self.inputs.starts)), len(program.low))
        self.writers = np.full(len(program.low), -1)
        self.writers[self.outputs.items] = np.repeat(nodes, np.diff(self.outputs.starts))

    def _slots_of(self, call: Call) -> Ints:
        """A call that the backend made up has no signature. Such a one is left out of every part."""
        if call.kind == "eq":
            return np.asarray(call.args.xs)
        kinds = self.program.signatures[call.kind].kinds if call.kind in self.program.signatures else ()
        slots = [np.ravel(arg) for kind, arg in zip(kinds, call.args, strict=False) if kind in ("TERM", "TERMS")]
        joined = np.concatenate([np.zeros(0, np.int64), *slots])
        return np.asarray(joined[self.program.low[joined] < self.program.high[joined]])

    def downstream(self, decisions: Ints, most_nodes: int) -> tuple[Ints, Ints] | None:
        """The slots that change with the decisions, those first, and the nodes that read them. None if too many."""
        slots, nodes, seen = [decisions], [], set[int]()
        while len(slots[-1]):
            places = gathered(self.readers, slots[-1])
            nodes.append(np.array(sorted(set(self.readers.items[places].tolist()) - seen), np.int64))
            seen.update(nodes[-1].tolist())
            if len(seen) > most_nodes:
                return None
            slots.append(self.outputs.items[gathered(self.outputs, nodes[-1])])
        return distinct(np.concatenate(slots)), np.sort(np.concatenate(nodes))

    def decision_behind(self, node: int, random: Random) -> int:
        """The end of a random way back from a node, or -1 if that is no decision."""
        while node >= 0 and self.inputs.starts[node] < self.inputs.starts[node + 1]:
            slot = int(self.inputs.items[random.randrange(self.inputs.starts[node], self.inputs.starts[node + 1])])
            if slot < self.program.decision_count:
                return slot
            node = self.writers[slot]
        return -1

    def constraint_after(self, slot: int, random: Random) -> int:
        """The last node of a random way forward from a slot, or -1. Of two readers it takes the smaller."""
        node, starts = -1, self.inputs.starts
        while (first := self.readers.starts[slot]) < (end := self.readers.starts[slot + 1]):
            one, other = (int(self.readers.items[random.randrange(first, end)]) for _ in range(2))
            node = one if starts[one + 1] - starts[one] <= starts[other + 1] - starts[other] else other
            if self.outputs.starts[node] == self.outputs.starts[node + 1]:
                break
            slot = self.outputs.items[random.randrange(self.outputs.starts[node], self.outputs.starts[node + 1])]
        return node


def _lengths(arrays: list[Ints]) -> Ints:
    return np.array(list(map(len, arrays)), np.int64)
