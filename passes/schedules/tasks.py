"""Finds which decisions are the starts of tasks."""

from collections import defaultdict
from collections.abc import Iterator

from fzncc.ir.module import Module
from fzncc.ir.ops.linear import LE
from fzncc.ir.statement import Statement, has_any
from fzncc.ir.terms import Sum, Var
from fzncc.passes.analysis.forms import form_of
from fzncc.passes.schedules.clauses import Clause, clauses_of
from fzncc.passes.schedules.resources import demands_of
from fzncc.passes.schedules.timeline import Timeline

Ends = tuple[Var | None, Var | None]


def comparisons_of_two(module: Module) -> dict[Var, Sum]:
    """By their truths, the reified inequalities with variables on both sides."""
    inequalities: list[Statement] = module.with_op(LE)
    forms: dict[Var, Sum] = {s.outputs[0]: s.args.form for s in inequalities if s.is_reified and len(s.inputs) >= 2}
    return {truth: form for truth, form in forms.items() if 1 in form.coefficients and -1 in form.coefficients}


def count_possible_pairs(module: Module) -> int:
    """A quick look that spares most models the rest: the statements that read two such inequalities."""
    truths = set(comparisons_of_two(module))
    statements: list[Statement] = module.statements if truths else []
    return len([s for s in statements if has_any(s.inputs, truths) and len(truths.intersection(s.inputs)) > 1])


def find_tasks(module: Module) -> Timeline:
    """A task uses a resource, or must not overlap another, or is tied to such a one by precedences."""
    timeline = Timeline(module)
    seeds: list[Var | None] = []
    amounts: set[object] = set()
    neighbours: defaultdict[Var, list[Var]] = defaultdict(list)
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
