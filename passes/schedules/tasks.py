"""Finds which decisions are the starts of tasks."""

from collections import defaultdict
from collections.abc import Iterator

from fzncc.ir.module import Module
from fzncc.ir.ops.linear import LE
from fzncc.ir.statement import Role
from fzncc.ir.terms import Sum, Var
from fzncc.passes.schedules.clauses import Clause, clauses_of
from fzncc.passes.schedules.resources import demands_of, is_resource, start_of
from fzncc.passes.schedules.timeline import Timeline

Ends = tuple[Var | None, Var | None]


def may_have_tasks(module: Module) -> bool:
    """A quick look that spares most models the rest."""
    return any(is_resource(s) or (s.op is LE and s.role is Role.DEF and len(s.inputs) > 1) for s in module.statements)


def find_tasks(module: Module) -> Timeline:
    """A task uses a resource, or must not overlap another, or is tied to such a one by precedences."""
    timeline = Timeline(module)
    seeds: list[Var | None] = []
    amounts: set[object] = set()
    neighbours: dict[Var, list[Var]] = defaultdict(list)
    for statement in module.statements:
        for demand in demands_of(statement):
            seeds.append(timeline.anchor(start_of(demand, timeline), 1))
            amounts.update((demand.duration, demand.usage))
        for clause in clauses_of(statement, timeline):
            ends = list(_ends(clause, timeline))
            opposed = [(plus, minus) for plus, minus in ends if plus and minus and (minus, plus) in ends]
            if len(opposed) == 2:
                seeds += opposed[0]
            elif len(ends) == 1 and (plus := ends[0][0]) and (minus := ends[0][1]):
                neighbours[plus].append(minus)
                neighbours[minus].append(plus)
    tasks = [task for task in dict.fromkeys(seeds) if task]
    known = set(tasks) | amounts
    for task in tasks:
        for other in neighbours[task]:
            if other not in known:
                known.add(other)
                tasks.append(other)
    timeline.narrow_to(tasks)
    return timeline


def _ends(clause: Clause, timeline: Timeline) -> Iterator[Ends]:
    for atom in clause:
        if isinstance(atom, Sum):
            form = timeline.expand(atom)
            yield timeline.anchor(form, 1), timeline.anchor(form, -1)
