"""Finds the cycles of a graph. networkx sees only the part that has some."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from itertools import chain
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def components_in_order(sources: Mapping[Node, Sequence[Node]]) -> list[list[Node]]:
    """The strongly connected components, each after those that it has sources in. Every source is a key."""
    last = _peel(sources)
    core = {node: number for number, node in enumerate(node for node in sources if node not in last)}
    components: list[list[Node]] = []
    if core:
        import networkx as nx

        graph = nx.DiGraph()
        graph.add_nodes_from(core.values())
        graph.add_edges_from((core[source], number) for node, number in core.items() for source in sources[node])
        condensed, nodes = nx.condensation(graph), list(core)
        for part in nx.topological_sort(condensed):
            components.append([nodes[number] for number in sorted(condensed.nodes[part]["members"])])
    return components + [[node] for node in reversed(last)]


def _peel(sources: Mapping[Node, Sequence[Node]]) -> dict[Node, None]:
    """The nodes that lead to no cycle, each before its sources."""
    uses = Counter(chain.from_iterable(sources.values()))
    peeled = [node for node in sources if node not in uses]
    for node in peeled:  # grows as it is walked
        for source in sources[node]:
            uses[source] -= 1
            if not uses[source]:
                peeled.append(source)
    return dict.fromkeys(peeled)
