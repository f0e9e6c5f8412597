"""Flattens many small constraints in one run of MiniZinc, which takes far longer to start than to flatten one."""

import re

import networkx
from support.flattening import flatten

_NAME = re.compile(r"\b(?:X_INTRODUCED_\d+_|c\d+)\b")


def flatten_each(parts, library):
    """Part `k` constrains only the array `c{k}`. Gives, by number, the declarations and constraints of each."""
    items = flatten('include "globals.mzn";\n' + "\n".join(parts.values()), library).splitlines()
    items = [item for item in items if item.startswith(("var ", "array ", "constraint "))]
    if len(parts) == 1:
        return dict.fromkeys(parts, items)
    separated = _separate(items, parts)
    if separated is not None:
        return separated
    halves = list(parts.items())[::2], list(parts.items())[1::2]
    return flatten_each(dict(halves[0]), library) | flatten_each(dict(halves[1]), library)


def _separate(items, numbers):
    """None if a constraint belongs to no part, as when MiniZinc has found that one of them fails."""
    constants = {_NAME.search(item)[0]: item for item in items if re.match(r"array \S+ of (?!var)", item)}
    graph = networkx.Graph()
    for position, item in enumerate(items):
        graph.add_edges_from((position, name) for name in _NAME.findall(item) if name not in constants)
    parts = {
        number: sorted(node for node in networkx.node_connected_component(graph, f"c{number}") if isinstance(node, int))
        for number in numbers
        if f"c{number}" in graph
    }
    placed = [position for positions in parts.values() for position in positions]
    constraints = {position for position, item in enumerate(items) if item.startswith("constraint ")}
    if len(parts) < len(numbers) or len(set(placed)) < len(placed) or not constraints <= set(placed):
        return None
    separated = {}
    for number, positions in parts.items():
        own = [items[position] for position in positions]
        used = dict.fromkeys(name for name in _NAME.findall("\n".join(own)) if name in constants)
        separated[number] = [constants[name] for name in used] + own
    return separated
