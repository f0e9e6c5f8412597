"""Says by task what a model says by position, of a machine on which each position ends before the next one starts.

end[job[k]] <= start[job[k + 1]]  for each k      disjunctive(start, duration)
end[job[last]] <= makespan                        end[j] <= makespan  for each j
max(end[job[last]], …)                            max(end[1], end[2], …)
"""

from collections import defaultdict
from functools import cache
from itertools import pairwise

import numpy as np

from fzncc.ir.module import Module, Remark
from fzncc.ir.ops.access import ELEMENT, ELEMENT2D
from fzncc.ir.ops.extremes import MAX
from fzncc.ir.ops.linear import LE
from fzncc.ir.ops.packing import DISJUNCTIVE
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Term, Terms, Var
from fzncc.passes.analysis.affine import AffineForms, affine_forms
from fzncc.passes.analysis.forms import plus
from fzncc.passes.analysis.functions import Functions
from fzncc.passes.analysis.graph import computed
from fzncc.passes.analysis.tabulation import Tabulation
from fzncc.passes.editing import Rewrite
from fzncc.passes.routes.links import Links
from fzncc.passes.schedules.dependents import Dependents

ByTask = tuple[Sum, ...]
"""What a form is, for each task that may stand at its position."""
Task = tuple[Sum, int]
"""A start and a duration."""


class Chain:
    def __init__(self, rewrite: Rewrite, order: Links, dependents: Dependents) -> None:
        self._rewrite, self._size, self._dependents = rewrite, len(order), dependents
        self._reader = _PositionReader(rewrite.module, order, dependents)

    def restate(self) -> Terms:
        """The starts by task, once the `disjunctive` and the rest are stated. If that cannot be, nothing is."""
        rewrite = self._rewrite
        inequalities = [self._reader.by_position(each.args.form) for each in self._dependents.constraints]
        links = [parts for parts in inequalities if len(parts) == 2]
        limits = [parts for parts in inequalities if len(parts) != 2]
        tasks = self._tasks_in(links)
        if not tasks:
            return ()
        limits_by_task = self._for_all_tasks(limits, tasks)
        maxima = {each: self._for_all_tasks(self._own_terms(each), tasks) for each in self._dependents.maxima}
        if limits_by_task is None or None in maxima.values():
            return ()
        starts = tuple([rewrite.term(start) for start, _ in tasks])
        rewrite.require(DISJUNCTIVE, starts, tuple([duration for _, duration in tasks]), (1,) * len(starts), 1)
        for limit in limits_by_task:
            rewrite.require(LE, limit)
        for maximum, terms in maxima.items():
            (latest,) = rewrite.replaced.get(maximum, [maximum])  # another machine may have had its turn at it
            others = [term for term in latest.args.xs if not self._reader.depends(term)]
            rewrite.replace(maximum, latest.rewritten(MAX, ((*others, *map(rewrite.term, terms or ())),)))
        return starts

    def _own_terms(self, maximum: Statement) -> list[dict[int, ByTask]]:
        reader = self._reader
        return [reader.by_position(Sum.of([(1, term)])) for term in maximum.args.xs if reader.depends(term)]

    def _tasks_in(self, links: list[dict[int, ByTask]]) -> list[Task]:
        """Empty unless the links join all neighbouring positions, and agree on each task's positive duration."""
        if not {tuple(link) for link in links} >= set(pairwise(range(self._size))):
            return []
        readings = [_tasks(*link.values()) for link in links]
        if readings[0] and all(one == other for one, other in pairwise(readings)):
            return readings[0]
        text = "this order is nearly that of tasks on a machine, but a task does not always take the same positive time"
        line = self._dependents.constraints[0].line
        self._rewrite.module.note(Remark(line, text, advice="Write `disjunctive` on the starts."))
        return []

    def _for_all_tasks(self, forms: list[dict[int, ByTask]], tasks: list[Task]) -> list[Sum] | None:
        """Forms by task whose greatest is that of these forms of one position each. None if there are none such."""
        positions: dict[ByTask, set[int]] = defaultdict(set)
        for parts in forms:
            if len(parts) != 1:
                return None
            ((position, by_task),) = parts.items()
            positions[by_task].add(position)
        for by_task, stated in positions.items():
            if len(stated) < self._size and self._position_of_greatest(by_task, tasks) not in stated:
                return None
        return [form for by_task in positions for form in by_task]

    def _position_of_greatest(self, by_task: ByTask, tasks: list[Task]) -> int | None:
        """The last for a time that lies within each task, such as its end, and the first for the negative of one."""
        for sign, position in ((1, self._size - 1), (-1, 0)):
            rests = [plus(form.scaled(sign), start.scaled(-1)) for form, (start, _) in zip(by_task, tasks, strict=True)]
            if len({frozenset(rest.items()) for rest in rests}) == 1:
                past_ends = [rest.constant - duration for rest, (_, duration) in zip(rests, tasks, strict=True)]
                if max(past_ends) <= min(rest.constant for rest in rests):
                    return position
        return None


def _tasks(ends: ByTask, negated_starts: ByTask) -> list[Task]:
    spans = [plus(end, start) for end, start in zip(ends, negated_starts, strict=True)]
    if any(span.variables or span.constant <= 0 for span in spans):
        return []
    return [(start.scaled(-1), span.constant) for start, span in zip(negated_starts, spans, strict=True)]


class _PositionReader:
    """What a variable that belongs to one position is, for each task that may stand there."""

    def __init__(self, module: Module, order: Links, dependents: Dependents) -> None:
        self.order, self.definitions = order, dependents.definitions
        self.affine: AffineForms = affine_forms(module)
        self.computed = computed(module)
        roots = [term for term in order.terms if isinstance(term, Var)]
        self.functions = Functions(module, roots, most_roots=1)
        values = np.arange(len(order)) + order.first
        self.tabulation = Tabulation(self.functions.definitions, dict.fromkeys(roots, values))
        self._by_task = cache(self._read_by_task)
        self.position_of = {root: position for position, root in enumerate(roots)}

    def depends(self, term: Term) -> bool:
        return term in self.definitions or term in self.position_of

    def by_position(self, form: Sum) -> dict[int, ByTask]:
        """What each position adds to a form, in their order. Empty if that is not known.

        The first also gets the constant, and any decisions that belong to no position, such as a makespan.
        """
        form = self.affine.expand(form)
        rest = Sum.of([(weight, var) for weight, var in form.items() if not self.depends(var)], form.constant)
        parts: dict[int, ByTask] = {}
        for weight, var in form.items():
            if var not in rest.variables:
                found = self._by_task(var)
                if found is None:
                    return {}
                position, terms = found
                before = parts.get(position, [Sum((), ())] * len(terms))
                parts[position] = tuple([plus(a, b.scaled(weight)) for a, b in zip(before, terms, strict=True)])
        if not parts or not self.computed.isdisjoint(rest.variables):  # which another order may take with it
            return {}
        parts[min(parts)] = tuple([plus(total, rest) for total in parts[min(parts)]])
        return dict(sorted(parts.items()))

    def _read_by_task(self, var: Var) -> tuple[int, list[Sum]] | None:
        if var in self.functions.roots_of:
            position, values = self._values(Sum((1,), (var,)))
            return (position, [Sum((), (), value) for value in values]) if values else None
        element = self.definitions.get(var)
        if element is None or element.op not in (ELEMENT, ELEMENT2D):
            return None
        args = element.args
        if element.op is ELEMENT:
            place = Sum.of([(1, args.index)], -args.first)
        else:
            place = Sum.of([(args.width, args.row), (1, args.column)], -args.top * args.width - args.left)
        position, places = self._values(place)
        cells: list[Term] = [args.cells[place] for place in places]
        if not cells or any(map(self.depends, cells)):
            return None
        return position, list(map(self.affine.of, cells))

    def _values(self, form: Sum) -> tuple[int, list[int]]:
        roots = {self.functions.roots_of.get(var, ()) for var in form.variables}
        table = self.tabulation.of(form) if len(roots) == 1 and () not in roots else None
        return (0, []) if table is None else (self.position_of[roots.pop()[0]], table.tolist())
