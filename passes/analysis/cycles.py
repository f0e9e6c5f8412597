"""Finds the cycles of a graph."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

from fzncc.ir.statement import Statement, has_any
from fzncc.ir.terms import Term, Var

Node = TypeVar("Node", bound=Hashable)


def components_in_order(sources: Mapping[Node, Sequence[Node]]) -> list[list[Node]]:
    """The strongly connected components, each after those that it has sources in. Every source is a key.

    This is Tarjan's algorithm without recursion. networkx has it too, but its import and its graphs cost more than
    the rest of `select-definitions`.
    """
    nodes = list(sources)
    numbers = {node: number for number, node in enumerate(nodes)}
    unvisited, finished = -1, len(nodes)
    entered = [unvisited] * len(nodes)  # when the walk came to each node, or `finished` once it is in a component
    earliest = list(entered)  # the least `entered` that it leads to
    open_nodes: list[int] = []
    components: list[list[Node]] = []
    clock = 0
    for root in range(len(nodes)):
        path = [(root, iter(sources[nodes[root]]))] if entered[root] == unvisited else []
        while path:
            node, remaining = path[-1]
            if entered[node] == unvisited:
                entered[node] = earliest[node] = clock
                clock += 1
                open_nodes.append(node)
            for source in remaining:
                other = numbers[source]
                if entered[other] == unvisited:
                    path.append((other, iter(sources[source])))
                    break
                earliest[node] = min(earliest[node], entered[other])
            else:
                path.pop()
                if path:
                    earliest[path[-1][0]] = min(earliest[path[-1][0]], earliest[node])
                if earliest[node] == entered[node]:
                    members = []
                    while entered[node] != finished:
                        members.append(open_nodes.pop())
                        entered[members[-1]] = finished
                    components.append([nodes[number] for number in sorted(members)])
    return components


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
