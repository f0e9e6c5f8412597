"""Translates between a giant tour and the model's decisions, which hold it in one of three ways.

| Decisions | The tour 0 → 3 → 2 → 1 → 4 → 0, with the depots 0 and 1 |
| --- | --- |
| a successor for each node | 3 4 1 2 0 |
| one row of positions | 3 2 1 4, or 0 3 2 1 4 if node 0 has a position too |
| a row for each route | 3 2 0 0 and 4 0 0 0, filled up with the depot's value |
"""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints
from cython.cimports.fzncc.runtime.support.ranges import Ranges, contains

from fzncc.runtime.strategies.routes.problem import RouteProblem


class Layout:
    def __init__(self, walk: Walk, problem: RouteProblem) -> None:
        memory, values = walk.memory, problem.node_values
        self.walk, self.size, self.is_sequence = walk, problem.size, problem.is_sequence
        self.slots, self.slot_count = memory.view(problem.slots), len(problem.slots)
        self.row_lengths, self.row_count = memory.view(problem.row_lengths), len(problem.row_lengths)
        self.node_values, self.least_value = memory.view(values), values.min()
        self.value_count = values.max() - values.min() + 1
        self.first_nodes, self.unread = memory.copy(np.full(self.value_count, -1)), memory.zeros(self.value_count)
        self.next_copies = memory.zeros(self.size)
        without_position: Int = self.row_count or self.size - self.slot_count
        for node in range(self.size - 1, without_position - 1, -1):
            value = self.node_values[node] - self.least_value
            self.next_copies[node], self.first_nodes[value] = self.first_nodes[value], node
        self.domain_starts = memory.view(walk.program.domain_starts)
        self.domain_ranges = memory.view(walk.program.domain_ranges)

    def read(self, decisions: Ints, successors: Ints) -> Flag:
        """False if the decisions hold no tour. The successors then mean nothing."""
        for value in range(self.value_count):
            self.unread[value] = self.first_nodes[value]
        if self.row_count:
            read_rows(self, decisions, successors)
            return True
        previous: Int = 0
        first: Int = 0
        for index in range(self.slot_count):
            node = take_node(self, decisions, index)
            if node < 0:
                return False
            if not self.is_sequence:
                successors[index] = node
            elif index == 0 and self.slot_count == self.size:
                first = previous = node
            else:
                successors[previous], previous = node, node
        if self.is_sequence:
            successors[previous] = first
        return True

    def write(self, successors: Ints, decisions: Ints) -> Flag:
        """False if the domains or the lengths of the rows do not allow the tour."""
        if self.row_count:
            return write_rows(self, successors, decisions)
        node: Int = successors[0] if self.slot_count < self.size else 0
        for index in range(self.slot_count):
            if not put(self, decisions, index, node if self.is_sequence else successors[index]):
                return False
            node = successors[node]
        return True


@cython.cfunc
def read_rows(layout: Layout, decisions: Ints, successors: Ints) -> cython.void:
    """Whatever is no new customer counts as padding."""
    for node in range(layout.size):
        successors[node] = node
    index: Int = 0
    for row in range(layout.row_count):
        previous = row
        for _ in range(layout.row_lengths[row]):
            customer = take_node(layout, decisions, index)
            index += 1
            if customer >= 0:
                successors[previous], previous = customer, customer
        successors[previous] = (row + 1) % layout.row_count


@cython.cfunc
def write_rows(layout: Layout, successors: Ints, decisions: Ints) -> Flag:
    index: Int = 0
    for row in range(layout.row_count):
        node = successors[row]
        for _ in range(layout.row_lengths[row]):
            is_customer: Flag = node >= layout.row_count
            if not put(layout, decisions, index, node if is_customer else row):
                return False
            index += 1
            node = successors[node] if is_customer else node
        if node >= layout.row_count:
            return False
    return True


@cython.cfunc
def take_node(layout: Layout, decisions: Ints, index: Int) -> Int:
    """The node that a successor or a position names, or -1 if there is none that was not named before."""
    slot = layout.slots[index]
    value = decisions[slot] if slot < layout.walk.decision_count else layout.walk.engine.low[slot]
    if not layout.least_value <= value < layout.least_value + layout.value_count:
        return -1
    node = layout.unread[value - layout.least_value]
    if node >= 0:
        layout.unread[value - layout.least_value] = layout.next_copies[node]
    return node


@cython.cfunc
def put(layout: Layout, decisions: Ints, index: Int, node: Int) -> Flag:
    """The slot may be a constant."""
    slot, value = layout.slots[index], layout.node_values[node]
    if slot >= layout.walk.decision_count:
        return value == layout.walk.engine.low[slot]
    domain = cython.declare(Ranges)
    domain.ends = layout.domain_ranges + 2 * layout.domain_starts[slot]
    domain.length = 2 * (layout.domain_starts[slot + 1] - layout.domain_starts[slot])
    if not contains(domain, value):
        return False
    decisions[slot] = value
    return True
