"""An order of the tasks that follows their precedences."""

from collections.abc import Callable
from graphlib import CycleError, TopologicalSorter

from fzncc.ir.terms import Var
from fzncc.passes.schedules.orderings import Precedence

MOST_TASKS = 5000  # whose ancestors are worked out, at a bit for each two tasks


def in_order(tasks: list[Var], precedences: list[Precedence], ties: list[tuple[Var, Var]]) -> list[Var]:
    """Tasks on a cycle, which maximal lags and the other `ties` make, stand together, by their minimal lags."""
    numbers = {task: number for number, task in enumerate(tasks)}
    arcs = [(numbers[p.before], numbers[p.after], p) for p in precedences if p.before and p.after]
    sorter = TopologicalSorter[int](dict.fromkeys(range(len(tasks)), ()))
    edges = [(before, after) for before, after, _ in arcs] + [(numbers[a], numbers[b]) for a, b in ties]
    for before, after in edges:
        sorter.add(after, before)
    try:
        return [tasks[number] for number in sorter.static_order()]
    except CycleError:
        import networkx as nx

    whole, minimal = (nx.empty_graph(len(tasks), nx.DiGraph) for _ in range(2))
    whole.add_edges_from(edges)
    minimal.add_edges_from((after, before) for before, after, p in arcs if _is_firm(p))
    cycles = nx.condensation(whole)
    ranks = {cycle: rank for rank, cycle in enumerate(nx.topological_sort(cycles))}
    order = sorted(nx.dfs_postorder_nodes(minimal), key=lambda number: ranks[cycles.graph["mapping"][number]])
    return [tasks[number] for number in order]


def chained(order: list[Var], precedences: list[Precedence]) -> Callable[[Var, Var], bool]:
    """A test of whether their windows or a chain of precedences put one of two tasks before the other."""
    if len(order) > MOST_TASKS:
        return lambda one, other: False
    ranks = {task: rank for rank, task in enumerate(order)}
    ancestors = [0] * len(order)
    arcs = [(ranks[p.after], ranks[p.before]) for p in precedences if p.before and p.after and _is_firm(p)]
    for after, before in sorted(arcs):
        ancestors[after] |= ancestors[before] | 1 << before

    def precedes(one: Var, other: Var) -> bool:
        return one.domain.high < other.domain.low or bool(ancestors[ranks[other]] >> ranks[one] & 1)

    return lambda one, other: precedes(one, other) or precedes(other, one)


def _is_firm(precedence: Precedence) -> bool:
    return not precedence.binding and precedence.lag.bounds()[1] >= 0
