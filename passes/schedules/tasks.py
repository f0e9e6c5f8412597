"""Finds which decisions are the starts of tasks."""

from collections import defaultdict
from collections.abc import Iterator

from fzncc.ir.module import Module
from fzncc.ir.ops.linear import LE
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Var
from fzncc.passes.schedules.clauses import Clause, clauses_of
from fzncc.passes.schedules.resources import demands_of
from fzncc.passes.schedules.timeline import Timeline, form_of

Ends = tuple[Var | None, Var | None]


def compares_two(statement: Statement) -> bool:
    """Is it a reified inequality with variables on both sides?"""
    if statement.op is not LE or not statement.outputs or len(statement.inputs) < 2:
        return False
    coefficients = statement.args[0].coefficients
    return 1 in coefficients and -1 in coefficients


def count_possible_pairs(module: Module) -> int:
    """A quick look that spares most models the rest: the statements that read two such inequalities."""
    truths = {statement.outputs[0] for statement in module.statements if compares_two(statement)}
    if not truths:
        return 0
    return sum(len(truths.intersection(s.inputs)) > 1 for s in module.statements if not truths.isdisjoint(s.inputs))


def find_tasks(module: Module) -> Timeline:
    """A task uses a resource, or must not overlap another, or is tied to such a one by precedences."""
    timeline = Timeline(module)
    seeds: list[Var | None] = []
    amounts: set[object] = set()
    neighbours: dict[Var, list[Var]] = defaultdict(list)
    for statement in module.statements:
        for demand in demands_of(statement):
            seeds.append(timeline.anchor(timeline.expand(form_of(demand.start)), 1))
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
