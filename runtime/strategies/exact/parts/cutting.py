"""Writes one part as an `ExactProblem`, with the rest of the program folded into constants.

With a solution, the part's objective is the program's. Without one, it is the number of violated constraints.
"""

from typing import Any, NamedTuple

import numpy as np

from fzncc.runtime.program import Call, Ints, Shape, named_operands
from fzncc.runtime.strategies.exact.encodings import KINDS
from fzncc.runtime.strategies.exact.parts.graph import ProgramGraph, gathered
from fzncc.runtime.strategies.exact.problem import LARGEST, ExactProblem, RowKind, Rows

# The row that computes a sum of each shape. The other two shapes take a call as well.
ROW_OF_SHAPE = {Shape.IS_ZERO: RowKind.EQ, Shape.NOT_ZERO: RowKind.NE, Shape.NOT_POSITIVE: RowKind.LE}
# The row that says whether a penalty of each shape is zero. For the last, it says the opposite.
ROW_OF_PENALTY = {Shape.EXCESS: RowKind.LE, Shape.IS_ZERO: RowKind.NE, Shape.NOT_POSITIVE: RowKind.LE}
TASK_OPERANDS = {"cumulative": ("starts", "durations", "usages"), "disjunctive": ("starts", "durations", "present")}


class Row(NamedTuple):
    kind: RowKind
    result: int  # a view
    constant: int
    views: list[int]
    coefficients: list[int]


class Part:
    """`problem` is the part, and `values` has each of its variables in the present assignment."""

    def __init__(self, graph: ProgramGraph, state: Ints, slots: Ints, nodes: Ints, bounds: tuple[Ints, Ints]) -> None:
        """`state` has the values of all slots. The first of `slots` are decisions, and `bounds` confines those."""
        self.graph, self.state, self.slots = graph, state, slots
        program, count = graph.program, len(bounds[0])
        self.low: list[int] = [0, *bounds[0].tolist(), *program.low[slots[count:]].clip(-LARGEST, LARGEST).tolist()]
        self.high: list[int] = [0, *bounds[1].tolist(), *program.high[slots[count:]].clip(-LARGEST, LARGEST).tolist()]
        self.values: list[int] = [0, *state[slots].tolist()]
        self.views = dict(zip(slots.tolist(), range(2, 2 * len(slots) + 2, 2), strict=True))
        self.constants = {0: 0}
        self.rows: list[Row] = []
        self.calls: list[Call] = []
        self.violated: list[int] = []  # for each constraint that is, a view that is -1 once it holds
        self.must_be_zero: set[int] = set()  # views

        self._add_sums(nodes[nodes < graph.first_literal])
        literals = nodes[(nodes >= graph.first_literal) & (nodes < graph.first_call)] - graph.first_literal
        for slot, source, value in program.literals[literals].tolist():
            self.rows.append(Row(RowKind.EQ, self.views[slot], -value, [self.views[source]], [1]))
        for number in (nodes[nodes >= graph.first_call] - graph.first_call).tolist():
            self._add_call(graph.calls[number])
        self.objective = self.views.get(program.objective, -1)
        if self.violated:
            self.objective = self._variable(0, len(self.violated), len(self.violated))
            self.rows.append(
                Row(RowKind.LINEAR, self.objective, len(self.violated), self.violated, [1] * len(self.violated))
            )
        self.problem = self._packed(count)

    def _variable(self, low: int, high: int, value: int) -> int:
        self.low.append(max(low, -LARGEST))
        self.high.append(min(high, LARGEST))
        self.values.append(value)
        return 2 * (len(self.low) - 1)

    def _constant(self, value: int) -> int:
        if value not in self.constants:
            self.constants[value] = self._variable(value, value, value)
        return self.constants[value]

    def _view(self, slot: int) -> int:
        return self.views.get(slot) or self._constant(int(self.state[slot]))

    def _add_sums(self, nodes: Ints) -> None:
        graph = self.graph
        places = gathered(graph.inputs, nodes)
        slots, coefficients = graph.inputs.items[places], graph.coefficients[places]
        firsts = np.append(0, np.cumsum(graph.inputs.starts[nodes + 1] - graph.inputs.starts[nodes]))
        varies, terms = np.isin(slots, self.slots), coefficients * self.state[slots]
        totals = graph.constants[nodes] + np.diff(np.append(0, np.cumsum(terms))[firsts])
        constants = graph.constants[nodes] + np.diff(np.append(0, np.cumsum(terms * ~varies))[firsts])
        views, weights = [self.views[slot] for slot in slots[varies].tolist()], coefficients[varies].tolist()
        starts = np.append(0, np.cumsum(varies))[firsts].tolist()
        columns = (column.tolist() for column in (nodes, graph.shapes[nodes], constants, totals))
        for start, end, node, shape, constant, total in zip(starts, starts[1:], *columns, strict=False):
            form = constant, views[start:end], weights[start:end]
            if node < graph.first_constraint:
                self._add_sum(self.views[int(graph.program.sum_slots[node])], shape, form, total)
            else:
                self._add_constraint(shape, form, total)

    def _add_sum(self, result: int, shape: Shape, form: tuple[int, list[int], list[int]], total: int) -> None:
        if shape not in (Shape.EXCESS, Shape.MAGNITUDE):
            self.rows.append(Row(ROW_OF_SHAPE.get(shape, RowKind.LINEAR), result, *form))
            return
        constant, views, weights = form
        ends = [(w * self.low[view // 2], w * self.high[view // 2]) for view, w in zip(views, weights, strict=True)]
        plain = self._variable(constant + sum(map(min, ends)), constant + sum(map(max, ends)), total)
        self.rows.append(Row(RowKind.LINEAR, plain, *form))
        xs = (plain, 0 if shape == Shape.EXCESS else plain + 1)  # the view after a variable's is its negation
        self.calls.append(Call("max", named_operands(("xs",), [xs]), (result,)))

    def _add_constraint(self, shape: Shape, form: tuple[int, list[int], list[int]], total: int) -> None:
        constant, views, weights = form
        if shape == Shape.NOT_POSITIVE:
            form, total = (1 - constant, views, [-weight for weight in weights]), 1 - total
        kind = ROW_OF_PENALTY.get(shape, RowKind.EQ)
        holds = total <= 0 if kind == RowKind.LE else (total == 0) == (kind == RowKind.EQ)
        truth = self._constant(1) if holds else self._variable(0, 1, 0)
        self.rows.append(Row(kind, truth, *form))
        if not holds:
            self.violated.append(truth + 1)
        elif len(views) == 1 and not constant and weights[0] > 0 and shape not in (Shape.IS_ZERO, Shape.NOT_POSITIVE):
            self.must_be_zero.add(views[0])

    def _add_call(self, call: Call) -> None:
        """A predicate's output is its violation. One with no output is an implicit constraint."""
        if call.kind == "eq":
            views = list(map(self._view, call.args.xs.tolist()))
            self.rows.append(
                Row(RowKind.EQ, self._constant(1), call.args.constant, views, call.args.coefficients.tolist())
            )
            return
        signature = self.graph.program.signatures.get(call.kind)
        if signature is None or call.kind not in KINDS:
            return
        results = tuple(map(self._view, call.outputs))
        if signature.is_predicate and (not results or results[0] in self.must_be_zero):
            results, call = (self._constant(1),), self._without_distant_tasks(call)
        elif signature.is_predicate:
            truth = self._variable(0, 1, int(self.values[results[0] // 2] == 0))
            self.rows.append(Row(RowKind.LE, truth, 0, [results[0]], [1]))
            results = (truth,)
        operands = map(self._operand, signature.kinds, call.args)
        self.calls.append(Call(call.kind, named_operands(call.args._fields, operands), results))

    def _without_distant_tasks(self, call: Call) -> Call:
        """Tasks that keep their times, and that no task of the part can reach, would only cost time."""
        if call.kind not in TASK_OPERANDS:
            return call
        columns = {name: getattr(call.args, name) for name in TASK_OPERANDS[call.kind]}
        is_open = np.isin(np.stack(list(columns.values())), self.slots).any(axis=0)
        if not is_open.any() or self.views.get(getattr(call.args, "capacity", -1)):
            return call
        starts, durations = call.args.starts, call.args.durations
        times = [self._view(slot) // 2 for slot in starts[is_open].tolist()]
        begin, end = min([self.low[time] for time in times]), max([self.high[time] for time in times])
        end += int(self.graph.program.high[durations[is_open]].max())
        is_near = is_open | ((self.state[starts] <= end) & (self.state[starts] + self.state[durations] >= begin))
        return call._replace(args=call.args._replace(**{name: column[is_near] for name, column in columns.items()}))

    def _operand(self, kind: str, arg: Any) -> Any:
        if kind == "TERM":
            return self._view(arg)
        if kind == "TERMS":
            return tuple(map(self._view, arg.tolist()))
        if kind == "SET":
            return tuple(map(tuple, arg.reshape(-1, 2).tolist()))
        return tuple(arg.tolist()) if kind == "INTS" else arg

    def _packed(self, decision_count: int) -> ExactProblem:
        program, domains, nothing = self.graph.program, {}, np.zeros(0, np.int64)
        for slot in self.slots[:decision_count].tolist():
            first, end = program.domain_starts[slot : slot + 2]
            if end > first + 1:
                domains[self.views[slot]] = self._operand("SET", program.domain_ranges[2 * first : 2 * end])
        heads = [(row.kind, row.result, row.constant) for row in self.rows]
        kinds, results, constants = np.array(heads, np.int64).reshape(-1, 3).T
        views = np.array([view for row in self.rows for view in row.views], np.int64)
        weights = np.array([weight for row in self.rows for weight in row.coefficients], np.int64)
        starts = np.cumsum([0, *[len(row.views) for row in self.rows]])
        return ExactProblem(
            low=np.array(self.low, np.int64),
            high=np.array(self.high, np.int64),
            domains=domains,
            rows=Rows(kinds, results, constants, starts, views, weights),
            calls=self.calls,
            call_starts=nothing,
            call_views=nothing,
            annotated=nothing,
            branchings=nothing.reshape(0, 3),
            objective=self.objective,
            complete=False,
        )
