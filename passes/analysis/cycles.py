"""Finds the cycles of a graph. networkx sees only the part that has some."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import chain
from typing import TypeVar

from fzncc.ir.statement import Statement, has_any
from fzncc.ir.terms import Term, Var

Node = TypeVar("Node", bound=Hashable)


def components_in_order(sources: Mapping[Node, Sequence[Node]]) -> list[list[Node]]:
    """The strongly connected components, each after those that it has sources in. Every source is a key."""
    last = _peel(sources)
    core = {node: number for number, node in enumerate(node for node in sources if node not in last)}
    components: list[list[Node]] = []
    if core:
        import networkx as nx

        graph: nx.DiGraph[int] = nx.DiGraph()
        graph.add_nodes_from(core.values())
        graph.add_edges_from((core[source], number) for node, number in core.items() for source in sources[node])
        condensed, nodes = nx.condensation(graph), list(core)
        for part in nx.topological_sort(condensed):
            components.append([nodes[number] for number in sorted(condensed.nodes[part]["members"])])
    return components + [[node] for node in reversed(last)]


def self_dependent(definitions: list[Statement], proposals: Mapping[Var, Iterable[Term]]) -> list[Var]:
    """The decisions that would be on a cycle, if each were defined from its terms. The definitions are in order."""
    sources: dict[Var, list[Var]] = {var: [] for var in proposals}
    if not proposals:
        return []
    for definition in definitions:
        if has_any(definition.inputs, sources):
            read = [var for var in definition.inputs if var in sources]
            for output in definition.outputs:
                sources[output] = read
    for var, terms in proposals.items():
        sources[var] = [term for term in terms if isinstance(term, Var) and term in sources]
    cycles = [part for part in components_in_order(sources) if len(part) > 1 or part[0] in sources[part[0]]]
    return [var for cycle in cycles for var in cycle if var in proposals]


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
