"""Builds the layered graph of a large table or automaton, and posts it."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from fzncc.runtime.program import Ints
from fzncc.runtime.strategies.exact.building.encoder import Encoder
from fzncc.runtime.strategies.exact.propagators.paths import LayeredGraph, Paths

Layer = tuple[Ints, Ints, Ints]
"""The sources, values and targets of its edges. The nodes before and after it are each numbered from 0."""


def ranges_of(values: Iterable[int]) -> list[tuple[int, int]]:
    ranges: list[tuple[int, int]] = []
    for value in sorted(values):
        low = ranges.pop()[0] if ranges and ranges[-1][1] + 1 == value else value
        ranges.append((low, value))
    return ranges


def trie_of(rows: Ints) -> list[Layer]:
    """Rows that begin alike share their first edges."""
    rows, layers = rows[np.lexsort(rows.T[::-1])], []
    nodes, is_new = np.zeros(len(rows), np.int64), np.arange(len(rows)) == 0
    for column in rows.T:
        is_new[1:] |= column[1:] != column[:-1]
        targets = np.cumsum(is_new) - 1
        layers.append((nodes[is_new], column[is_new], targets[is_new]))
        nodes = targets
    return layers


def unrolling_of(encoder: Encoder, xs: Sequence[int], automaton: Any) -> list[Layer]:
    """The steps that lie on a path from the start to acceptance. The start becomes node 0."""
    transitions = np.array(automaton.transitions, np.int64).reshape(automaton.states, automaton.symbols)
    layers, reached = [], np.array([automaton.start])
    for x in xs:
        symbols = np.array(automaton.symbols_of(encoder, x), np.int64)
        targets = transitions[np.ix_(reached - 1, symbols - 1)]
        rows, columns = np.nonzero(targets)
        layers.append((reached[rows], symbols[columns], targets[rows, columns]))
        reached = np.flatnonzero(np.bincount(layers[-1][2]))
        encoder.reserve(3 * len(rows))
    useful = np.array([state for state in reached.tolist() if automaton.accepts(state)], np.int64)
    for position in reversed(range(len(xs))):
        sources, symbols, targets = layers[position]
        is_kept = np.isin(targets, useful)
        useful = sources[is_kept]
        layers[position] = (useful * bool(position), symbols[is_kept], targets[is_kept])
    return layers


def joined(layers: list[Layer]) -> LayeredGraph:
    edges, labels = [], []
    first_source, first_target, label_count = 0, 2, 0
    for number, (sources, values, targets) in enumerate(layers):
        distinct, places = np.unique(values, return_inverse=True)
        ends = first_target + targets if number + 1 < len(layers) else np.ones_like(targets)
        edges.append(np.stack([first_source + sources, label_count + places, ends], axis=1))
        labels.append(np.stack([np.full_like(distinct, number), distinct], axis=1))
        first_source, first_target = first_target, first_target + int(targets.max(initial=0)) + 1
        label_count += len(distinct)
    return LayeredGraph(np.concatenate(edges), first_target, np.concatenate(labels))


def add_paths(encoder: Encoder, xs: Sequence[int], graph: LayeredGraph) -> None:
    labels = graph.labels.tolist()
    for layer, x in enumerate(xs):
        encoder.restrict(x, ranges_of(graph.labels[graph.labels[:, 0] == layer, 1].tolist()))
    Paths(encoder.network, graph, [encoder.equals(xs[layer], value) for layer, value in labels])
