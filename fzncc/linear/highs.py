"""The one place that calls HiGHS. Its limits count steps and never seconds, so that a run repeats."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum, auto
from math import inf
from typing import Any, NamedTuple

import highspy
import numpy as np

from fzncc.linear.linear_program import LinearProgram, Reals

# Work, in the search's units of about 10 ns.
WORK_PER_SOLVE = 50_000
WORK_PER_MIP = 1_000_000  # more, for presolve and the first heuristics
WORK_PER_ENTRY = 40  # of the matrix
WORK_PER_ITERATION = 1_500
ITERATION_WORK_PER_ROW = 1
ITERATION_WORK_PER_ENTRY = 6
MIP_ITERATION_FACTOR = 6  # cuts, propagation and heuristics come with the iterations of a MIP

_OPTIONS = {
    "output_flag": False,
    "threads": 1,  # HiGHS is first loaded in a worker, and each worker has one core
    "primal_feasibility_tolerance": 1e-9,  # well within ours
    "mip_rel_gap": 1e-7,
    "mip_abs_gap": 1e-7,
    "small_matrix_value": 1e-12,
}
_MODEL_STATUS = highspy.HighsModelStatus


class Status(Enum):
    OPTIMAL = auto()
    INFEASIBLE = auto()
    UNBOUNDED = auto()  # or infeasible: presolve cannot always tell
    UNFINISHED = auto()  # a limit was reached, or the numbers were too hard


_STATUSES = {
    _MODEL_STATUS.kOptimal: Status.OPTIMAL,
    _MODEL_STATUS.kInfeasible: Status.INFEASIBLE,
    _MODEL_STATUS.kUnbounded: Status.UNBOUNDED,
    _MODEL_STATUS.kUnboundedOrInfeasible: Status.UNBOUNDED,
}


class Answer(NamedTuple):
    status: Status
    x: Reals | None  # the best feasible point, if there is one
    bound: float = -inf  # on the objective
    reduced_costs: Reals | None = None  # of a solved LP
    work: int = WORK_PER_SOLVE


class Effort(NamedTuple):
    """How far branch and bound may go."""

    nodes: int
    checks: int  # of its limits, which it makes after each LP; this ends a root node that goes on and on
    seed: int


def solve_lp(program: LinearProgram, should_stop: Callable[[], bool], most_work: int | None = None) -> Answer:
    """With no regard to which columns are integers."""
    if not len(program.costs):
        return _without_columns(program)
    highs = _loaded(program, np.zeros(len(program.costs), bool))
    if most_work is not None:
        highs.setOptionValue("simplex_iteration_limit", min(most_work // _iteration_work(program), 2**31 - 1))
    if len(program.entry_values) > 2000:  # the calls would cost more than a small LP does
        highs.cbSimplexInterrupt.subscribe(lambda event: event.interrupt(should_stop()))
    highs.run()
    info, status = highs.getInfo(), _STATUSES.get(highs.getModelStatus(), Status.UNFINISHED)
    work = _work(program, info.simplex_iteration_count)
    if status is not Status.OPTIMAL:
        return Answer(status, None, work=work)
    solution = highs.getSolution()
    return Answer(
        status, np.array(solution.col_value), info.objective_function_value, np.array(solution.col_dual), work
    )


def solve_mip(
    program: LinearProgram,
    effort: Effort,
    start: Reals | None,
    should_stop: Callable[[], bool],
    on_solution: Callable[[Reals], None],
) -> Answer:
    """`on_solution` hears of each better solution at once, since the time may be up before this returns."""
    if not program.is_integer.any():
        answer = solve_lp(program, should_stop)
        if answer.x is not None:
            on_solution(answer.x)
        return answer
    highs = _loaded(program, program.is_integer)
    highs.setOptionValue("mip_max_nodes", effort.nodes)
    highs.setOptionValue("random_seed", effort.seed)
    highs.setOptionValue("mip_detect_symmetry", False)
    if start is not None:
        highs.setOptionValue("mip_heuristic_run_feasibility_jump", False)
        highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
    checks = iter(range(effort.checks))
    errors: list[BaseException] = []  # an exception cannot pass through HiGHS

    def guarded(action: Callable[[Any], None]) -> Callable[[Any], None]:
        def call(event: Any) -> None:
            try:
                action(event)
            except BaseException as error:
                errors.append(error)

        return call

    def check(event: Any) -> None:
        event.interrupt(bool(errors) or next(checks, None) is None or should_stop())

    highs.cbMipInterrupt.subscribe(guarded(check))
    highs.cbMipImprovingSolution.subscribe(guarded(lambda event: on_solution(np.array(event.data_out.mip_solution))))
    highs.run()
    if errors:
        raise errors[0]
    info, status = highs.getInfo(), _STATUSES.get(highs.getModelStatus(), Status.UNFINISHED)
    is_feasible = info.primal_solution_status == int(highspy.kSolutionStatusFeasible)
    x = np.array(highs.getSolution().col_value) if is_feasible else None
    if x is not None:
        on_solution(x)  # presolve alone may have found it
    work = WORK_PER_MIP + MIP_ITERATION_FACTOR * _work(program, info.simplex_iteration_count)
    is_bounded = status is Status.OPTIMAL or (status is Status.UNFINISHED and info.mip_node_count > 0)
    return Answer(status, x, info.mip_dual_bound if is_bounded else -inf, None, work)


def _without_columns(program: LinearProgram) -> Answer:
    if (program.row_low > 0).any() or (program.row_high < 0).any():
        return Answer(Status.INFEASIBLE, None)
    return Answer(Status.OPTIMAL, np.zeros(0), program.offset, np.zeros(0))


def _loaded(program: LinearProgram, is_integer: Any) -> Any:
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in _OPTIONS.items():
        highs.setOptionValue(name, value)
    row_count = len(program.row_low)
    highs.passModel(
        len(program.costs),
        row_count,
        len(program.entry_values),
        int(highspy.MatrixFormat.kRowwise),
        int(highspy.ObjSense.kMinimize),
        program.offset,
        program.costs,
        program.low,
        program.high,
        program.row_low,
        program.row_high,
        np.searchsorted(program.entry_rows, np.arange(row_count)).astype(np.int32),
        program.entry_columns.astype(np.int32),
        program.entry_values,
        is_integer.astype(np.int32),
    )
    return highs


def _work(program: LinearProgram, iterations: int) -> int:
    return WORK_PER_SOLVE + WORK_PER_ENTRY * len(program.entry_values) + max(iterations, 0) * _iteration_work(program)


def _iteration_work(program: LinearProgram) -> int:
    """A pivot touches a row's columns, and their entries in turn."""
    rows, entries = len(program.row_low), len(program.entry_values)
    touched = entries**2 // max(1, rows * len(program.costs))
    return WORK_PER_ITERATION + ITERATION_WORK_PER_ROW * rows + ITERATION_WORK_PER_ENTRY * touched
