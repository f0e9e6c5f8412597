"""The invariant graph, grouped by array and laid out in columns: decisions on the left, constraints on the right."""

from collections import Counter
from collections.abc import Iterable
from math import log10
from typing import NamedTuple

from fzncc.compiler import Compiled
from fzncc.explain.anatomy import AUXILIARY
from fzncc.explain.names import Names, operations
from fzncc.ir.statement import Role
from fzncc.ir.terms import Var

NODE_WIDTH, NODE_HEIGHT = 164, 40
_COLUMN, _ROW = 216, 52
_MOST_IN_COLUMN = 9
_DEEPEST = 3  # columns of definitions


class Key(NamedTuple):
    column: int
    kind: str
    title: str


class Node(NamedTuple):
    x: int
    y: int
    kind: str
    title: str
    size: int


class Edge(NamedTuple):
    path: str  # as SVG has it
    thickness: float


class Graph(NamedTuple):
    nodes: list[Node]
    edges: list[Edge]
    width: int
    height: int


def graph_of(compiled: Compiled, names: Names) -> Graph:
    keys = _variable_keys(compiled, names)
    sizes, links = Counter(keys.values()), Counter[tuple[Key, Key]]()

    def link(inputs: Iterable[Var], key: Key) -> None:
        links.update((keys[var], key) for var in inputs if var in keys)

    for var, statement in names.definitions.items():
        link(statement.inputs, keys[var])
    module, last = compiled.module, _DEEPEST + 1
    for kind, roles in (("implicit", (Role.IMPLICIT,)), ("soft", (Role.SOFT, Role.GUARD))):
        for place, group in names.groups(each for each in module.statements if each.role in roles):
            key = Key(last, kind, f"{operations(group)} {place}".strip())
            sizes[key] += len(group)
            link((var for statement in group for var in statement.variables), key)
    if isinstance(module.objective, Var):
        sizes[Key(last, "objective", module.goal.value)] = 1
        link([module.objective], Key(last, "objective", module.goal.value))
    return _laid_out(sizes, links)


def _variable_keys(compiled: Compiled, names: Names) -> dict[Var, Key]:
    """A group's column is one beyond those of the groups that its first member is computed from."""
    keys = {var: Key(0, "searched", names.array(var) or AUXILIARY) for var in compiled.decisions}
    columns: dict[str, int] = {}
    for var, statement in names.definitions.items():
        title = names.array(var) or f"{statement.op.name} {names.module.sources.get(statement.line, '')}".strip()
        if title not in columns:
            columns[title] = min(_DEEPEST, 1 + max((keys[x].column for x in statement.inputs if x in keys), default=0))
        keys[var] = Key(columns[title], "defined", title)
    return keys


def _laid_out(sizes: Counter[Key], links: Counter[tuple[Key, Key]]) -> Graph:
    columns: dict[int, list[Key]] = {}
    for key in sorted(sizes, key=lambda key: (key.column, key.kind, -sizes[key])):
        columns.setdefault(key.column, []).append(key)
    rows = min(_MOST_IN_COLUMN, max(map(len, columns.values()), default=0))
    nodes: dict[Key, Node] = {}
    for number, keys in enumerate(columns.values()):
        cut = len(keys) if len(keys) <= rows else rows - 1
        top = (rows - min(rows, len(keys))) // 2 * _ROW
        for row, key in enumerate(keys[:cut]):
            nodes[key] = Node(number * _COLUMN, top + row * _ROW, key.kind, key.title, sizes[key])
        if rest := keys[cut:]:
            size = sum(sizes[key] for key in rest)
            nodes |= dict.fromkeys(rest, Node(number * _COLUMN, cut * _ROW, rest[-1].kind, f"{len(rest)} more", size))
    weights = Counter[tuple[Node, Node]]()
    for (start, end), count in links.items():
        weights[nodes[start], nodes[end]] += count
    edges = [Edge(_path(a, b), round(1 + 0.6 * log10(count), 1)) for (a, b), count in weights.items() if a != b]
    return Graph(list(dict.fromkeys(nodes.values())), edges, (len(columns) - 1) * _COLUMN + NODE_WIDTH, rows * _ROW)


def _path(start: Node, end: Node) -> str:
    """An edge that skips a column runs between two rows, so that it cannot be taken to end behind another node."""
    gutter, middle = _COLUMN - NODE_WIDTH, NODE_HEIGHT // 2
    x, y, end_y = start.x + NODE_WIDTH, start.y + middle, end.y + middle

    def bend(x: int, y: int, to_y: int) -> str:
        return f"C{x + gutter // 2} {y} {x + gutter // 2} {to_y} {x + gutter} {to_y}"

    if end.x == start.x:
        return f"M{x} {y}C{x + gutter // 2} {y} {x + gutter // 2} {end_y} {x} {end_y}"
    if end.x == start.x + _COLUMN:
        return f"M{x} {y}{bend(x, y, end_y)}"
    lane = end_y + _ROW // 2 * (1 if y > end_y else -1)
    return f"M{x} {y}{bend(x, y, lane)}H{end.x - gutter}{bend(end.x - gutter, lane, end_y)}"
