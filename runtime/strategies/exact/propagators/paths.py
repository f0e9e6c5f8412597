"""`regular` and `table` on a layered graph: the values of the variables must label a path from its root to its end.

It keeps the values that lie on such a path, as the clauses for each step would. Those need a variable for each edge,
which a large automaton or table cannot afford.
"""

from typing import Any, NamedTuple

import cython
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import negated, view_of
from cython.cimports.fzncc.runtime.strategies.exact.lcg.network import Network, Propagator
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, data_of


class LayeredGraph(NamedTuple):
    """A layer is one variable, and a label one of its values. Node 0 is the root, and node 1 the end."""

    edges: Any  # rows of source, label and target, layer by layer
    node_count: int
    labels: Any  # rows of layer and value, in ascending order


Edge = cython.struct(source=Int, label=Int, target=Int)
# A label that is ruled out *cuts* if it is all that keeps a node from the root, or from the end.
Label = cython.struct(literal=Int, layer=Int, is_open=Flag, is_supported=Flag, cuts_from_root=Flag, cuts_from_end=Flag)

FROM_ROOT = cython.declare(cython.char, 1)  # the marks of a node: open edges lead to it from the root
TO_END = cython.declare(cython.char, 2)  # and from it to the end


@cython.final
@cython.cclass
class Paths(Propagator):
    graph: object  # keeps `edges` alive
    edges: cython.pointer[Edge]
    edge_count: Int
    labels: cython.pointer[Label]
    label_count: Int
    marks: cython.p_char
    node_count: Int

    def __init__(self, network: Network, graph: LayeredGraph, literals: list[int]) -> None:
        """`literals` has that of each label."""
        super().__init__(network, is_costly=True)
        self.graph, self.edges = graph, cython.cast(cython.pointer[Edge], data_of(graph.edges))
        self.edge_count, self.label_count, self.node_count = len(graph.edges), len(literals), graph.node_count
        words: Ints = self.store.allocate(self.label_count * cython.sizeof(Label) // cython.sizeof(Int))
        self.labels = cython.cast(cython.pointer[Label], words)
        self.marks = cython.cast(cython.p_char, self.store.allocate(self.node_count // cython.sizeof(Int) + 1))
        for i in range(self.label_count):
            self.labels[i].literal, self.labels[i].layer = literals[i], graph.labels[i, 0]
            self.wake_on(view_of(negated(self.labels[i].literal)), 0)

    @cython.cfunc
    def propagate(self) -> Flag:
        self.mark_nodes()
        self.mark_labels()
        self.store.work += self.label_count // 2 + self.edge_count // 2
        for i in range(self.label_count):
            label = self.labels + i
            if label.is_open and not label.is_supported:
                self.explain(label.layer)
                if not self.store.conclude(negated(label.literal)):
                    return False
        return True

    @cython.cfunc
    def mark_nodes(self) -> cython.void:
        marks, labels = self.marks, self.labels
        for i in range(self.label_count):
            labels[i].is_open = not self.store.fails(labels[i].literal)
            labels[i].is_supported = labels[i].cuts_from_root = labels[i].cuts_from_end = False
        for node in range(self.node_count):
            marks[node] = FROM_ROOT if node == 0 else TO_END if node == 1 else 0
        for i in range(self.edge_count):
            forward, backward = self.edges + i, self.edges + self.edge_count - 1 - i
            if labels[forward.label].is_open:
                marks[forward.target] |= marks[forward.source] & FROM_ROOT
            if labels[backward.label].is_open:
                marks[backward.source] |= marks[backward.target] & TO_END

    @cython.cfunc
    def mark_labels(self) -> cython.void:
        for i in range(self.edge_count):
            label = self.labels + self.edges[i].label
            source, target = self.marks[self.edges[i].source], self.marks[self.edges[i].target]
            label.is_supported |= source & FROM_ROOT != 0 and target & TO_END != 0
            label.cuts_from_root |= source & ~target & FROM_ROOT != 0
            label.cuts_from_end |= target & ~source & TO_END != 0

    @cython.cfunc
    def explain(self, layer: Int) -> cython.void:
        """Say why the nodes before a layer are cut off from the root, and those after it from the end."""
        self.store.work += self.label_count // 6
        for i in range(self.label_count):
            label = self.labels + i
            if (label.layer < layer and label.cuts_from_root) or (label.layer > layer and label.cuts_from_end):
                self.store.because(negated(label.literal))
