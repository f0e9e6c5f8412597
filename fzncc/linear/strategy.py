"""Lets the search with HiGHS take turns with the local search, and passes solutions between the two."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING, Any, NamedTuple

from fzncc.checker import Evaluator
from fzncc.folded import Folded, Point
from fzncc.ir.domain import Domain
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Var
from fzncc.linear.suitability import relaxation_may_help, size_of
from fzncc.passes.analysis.meanings import values_passing
from fzncc.runtime.portfolio.python_strategy import PythonStrategy
from fzncc.runtime.settings import Settings

if TYPE_CHECKING:
    from fzncc.linear.model import Values
    from fzncc.linear.search import LinearSearch

NAME = "HiGHS"
# Shares of the work, where an ordinary strategy has 1.
LEADING_SHARE = 25.0  # on a linear model with free floats, which the local search only approximates
FLOAT_SHARE = 3.0  # on other models with free floats
GAINING_SHARE = 12.0  # on an integer model, while the sub-MIPs gain
SHARE_DECAY = 0.75  # for each sub-MIP in a row that does not
LEAST_SHARE = 0.15
SLOW_SHARE = 0.05  # while the relaxation is too hard to finish, since the sub-MIPs would be too
WAITING_SHARE = 0.01
WIDEST_GAP = 0.5  # between the bound and the best solution, relative; with more, the relaxation is no guide
TRIAL_STEPS = 3  # that it still gets then
# Before HiGHS is loaded for an integer model, the local search has this much work, so that easy models end without.
HEAD_START = 15_000_000
HEAD_START_PER_TERM = 300
EVALUATION_WORK = 100  # for each statement


class LinearTask(NamedTuple):
    """What a worker needs to run HiGHS."""

    folded: Folded
    has_free_floats: bool
    decisions: list[Var]  # of the local search
    computations: list[Statement]  # that give all variables from those

    def trimmed(self) -> LinearTask:
        """Without its model, if HiGHS will never be asked. A large one takes seconds to send to a worker."""
        if self.has_free_floats or relaxation_may_help(self.folded):
            return self
        return LinearTask(Folded.empty(), False, [], [])


class Progress(NamedTuple):
    point: Point | None = None  # a better solution, which the local search does not hold
    bound: float = -inf  # on the objective as minimised; infinite if there is no solution
    is_unbounded: bool = False


class LinearRunner:
    """It goes on alone where the local search has nothing to search, or has run out of points on its grid."""

    def __init__(self, task: LinearTask, settings: Settings, should_stop: Callable[[], bool]) -> None:
        self.task, self.settings, self.should_stop = task, settings, should_stop
        self.search: LinearSearch | None = None
        self.submit: Callable[[Values], bool] = lambda _: False  # to the local search
        self.steps = 0
        self._point: Point | None = None
        self._evaluator = Evaluator(task.decisions, task.computations)

    def started(self) -> LinearSearch:
        if self.search is None:
            from fzncc.linear.search import LinearSearch

            seed = self.settings.seed << 10 | self.settings.worker
            self.search = LinearSearch(self.task.folded, seed, self.should_stop, self._found)
        return self.search

    def hand_over(self, decisions: list[int], is_solution: bool) -> None:
        """An assignment of the local search."""
        if self._evaluator.update(decisions) is None:
            values = {var: self._evaluator.values[var] for var in self.task.folded.variables}
            self.started().hand_over(values, is_solution)

    def _found(self, solution: Values) -> None:
        if not self.submit(solution):
            self._point = self.started().model.point(solution)
        self.should_stop()  # which reports it

    @property
    def is_settled(self) -> bool:
        return self.search is not None and self.search.findings.is_settled

    @property
    def has_news(self) -> bool:
        return self._point is not None

    def take_progress(self) -> Progress:
        point, self._point = self._point, None
        if self.search is None:
            return Progress()
        return Progress(point, self.search.findings.bound, self.search.findings.is_unbounded)

    def run_alone(self, most_steps: float) -> None:
        search = self.started()
        last_step = self.steps + most_steps
        while (search.has_mip or search.can_restart) and self.steps < last_step and not self.should_stop():
            self.steps += 1
            search.step()


class LinearStrategy(PythonStrategy):
    def __init__(self, walk: Any, runner: LinearRunner) -> None:
        super().__init__(walk, NAME)
        self._runner, self._task = runner, runner.task
        self._seen_objective: object = NAME  # of the local search's best solution when it was last handed over
        self._first_work = 0 if runner.task.has_free_floats else HEAD_START
        self._is_suitable, self._has_had_a_turn = runner.task.has_free_floats, False
        if not runner.task.has_free_floats:
            runner.submit = self._submit

    def take_turn(self) -> int:
        if not self._is_due():
            self.share = WAITING_SHARE
            return 0
        search = self._runner.started()
        is_first_turn, self._has_had_a_turn = not self._has_had_a_turn, True
        if search.has_mip and is_first_turn:
            search.step()  # the relaxation comes first, since it may settle everything
        is_ready = search.mip is None or search.mip.relaxation is not None or not is_first_turn
        may_step = is_ready and self.next_iteration()  # asked first, since a large hand-over uses up the whole turn
        self._hand_over(search)
        if may_step and not search.findings.is_settled:
            self._runner.steps += 1
            search.step()
        self.charge(search.work + len(self._task.decisions))
        search.work = 0
        self._set_share(search)
        self.should_stop()
        return 0

    def _is_due(self) -> bool:
        if not self._is_suitable and self.work_so_far() >= self._first_work:
            self._is_suitable = relaxation_may_help(self._task.folded)
            self.retired = not self._is_suitable
            self._first_work += HEAD_START_PER_TERM * size_of(self._task.folded) if self._is_suitable else 0
        return self._is_suitable and self.work_so_far() >= self._first_work

    def _hand_over(self, search: LinearSearch) -> None:
        best = self.best_decisions()
        if best is not None and self.best_objective() == self._seen_objective:
            return
        if best is None and (search.has_mip or search.findings.best is not None):
            return
        self._seen_objective = NAME if best is None else self.best_objective()
        self.charge(EVALUATION_WORK * len(self._task.computations))
        self._runner.hand_over((self.present_decisions() if best is None else best).tolist(), best is not None)

    def _submit(self, solution: Values) -> bool:
        """A pass may have made decisions that the model does not have. Their tests say what they are, if anything."""
        decisions = []
        for var in self._task.decisions:
            if var in solution:
                decisions.append(solution[var])
                continue
            values = var.domain
            for flag, passing in self._tests.get(var, ()):
                values = values & passing if solution[flag] else values - passing
            if not values or not values.is_fixed:
                return False
            decisions.append(values.low)
        return bool(self.submit(decisions))

    @cached_property
    def _tests(self) -> dict[Var, list[tuple[Var, Domain]]]:
        """For each such decision, the model's Booleans that test it, and the values for which they are true."""
        known = set(self._task.folded.variables)
        tests: dict[Var, list[tuple[Var, Domain]]] = {}
        for test in self._task.computations:
            is_link = test.is_reified and test.outputs[0] in known and known.isdisjoint(test.inputs)
            if is_link and (passing := values_passing(test)) is not None:
                tests.setdefault(test.inputs[0], []).append((test.outputs[0], passing))
        return tests

    def _set_share(self, search: LinearSearch) -> None:
        mip, findings = search.mip, search.findings
        if self._task.has_free_floats:
            self.share = LEADING_SHARE if search.has_mip else FLOAT_SHARE
        elif mip is None or mip.is_over:
            self.retired = True
        elif mip.relaxation is None:
            self.share = SLOW_SHARE
        else:
            gap = findings.cost - mip.relaxation.bound
            is_loose = findings.best is not None and gap > WIDEST_GAP * abs(findings.cost)
            self.retired = is_loose and mip.failures >= TRIAL_STEPS
            self.share = max(LEAST_SHARE, (1.0 if is_loose else GAINING_SHARE) * SHARE_DECAY**mip.wasted)
