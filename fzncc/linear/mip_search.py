"""Large neighbourhood search with sub-MIPs, guided by the linear relaxation.

It solves the relaxation, which gives a bound and reduced costs. Then each step fixes most 0/1 columns and lets HiGHS
solve the rest. A kind of neighbourhood grows while HiGHS finishes it easily, and one that has grown to the whole
program proves the optimum.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from random import Random

import numpy as np

from fzncc.ir.reals import is_float, tolerance
from fzncc.linear.findings import Findings
from fzncc.linear.formulation import formulate
from fzncc.linear.highs import Answer, Effort, Status, solve_lp, solve_mip
from fzncc.linear.linear_program import Mask, Reals
from fzncc.linear.model import Model, Values, tidied
from fzncc.linear.neighbourhoods import WHOLE, Neighbourhoods

FIRST_SIZE = 150  # open choices
LEAST_SIZE = 10
MOST_ROUNDINGS = 4  # of the relaxation. One that is searched to the end in vain had kept some unlucky choice
TIGHT_GAP = 0.05  # between the relaxation and the best solution, relative
LOOSE_GAP = 0.25  # likewise
FEW_FRACTIONAL = 0.05  # of the choices: such a relaxation is nearly a solution
# A large program in which hardly any column has a cost, as in bin packing, is too degenerate for the simplex method.
MOST_FREE_COLUMNS = 20_000
LEAST_PRICED_SHARE = 0.02  # of the columns
GROWTH = 1.25  # of a neighbourhood that was solved cheaply; one that was not solved shrinks by as much
STEP_WORK = 25_000_000  # that a sub-MIP should cost: a quarter of a second
FIRST_RELAXATION_WORK = 100_000_000
RELAXATION_GROWTH = 4  # of the work for the next try, which starts afresh
FIRST_NODES = 300
CHECKS_PER_NODE = 3
# A round of cuts can cost a hundred nodes, and HiGHS tells the cost only afterwards. So the first steps stop early.
TRIAL_CHECKS = 16  # doubled after each step that used them up cheaply
PATIENCE = 12  # steps in a row that gain nothing, after which each may cost twice as much
WORK_PER_TERM = 300  # of the model, to turn a solution of the program into one of the model
# HiGHS's tolerances are absolute. With a wider spread of numbers its proofs are not trusted.
LARGEST_NUMBER, SMALLEST_ENTRY = 1e9, 1e-7


@dataclass
class _Kind:
    choose: Callable[[int, Reals, Reals, Reals], Mask]
    size: float
    work: float = 1.0  # these two are running sums, which forget
    gains: float = 1.0


class MipSearch:
    """Making one raises `NotLinear` unless the whole model is."""

    def __init__(self, model: Model, findings: Findings, random: Random, should_stop: Callable[[], bool]) -> None:
        self.model, self.findings, self.random, self.should_stop = model, findings, random, should_stop
        self.columns = formulate(model)
        self.program = self.columns.program()
        self.relaxation: Answer | None = None
        self.failures = 0  # steps in a row that gained nothing
        self.wasted = 0.0  # the same, where a step counts as several if it cost as much as several should
        self._can_prove = self.columns.is_exact and self._is_well_scaled()
        self._neighbourhoods = each = Neighbourhoods(model, self.columns, self.program, random)
        self._kinds = [_Kind(choose, FIRST_SIZE) for choose in (each.cheapest, each.connected, each.disputed)]
        self._best: Reals | None = None  # the columns of the best solution known here
        self._adopted: Values | None = None
        # Free floats need the relaxation at any price. On an integer model it must not keep the local search waiting.
        self._has_free_floats = any(map(is_float, model.free))
        self._relaxation_work = None if self._has_free_floats else FIRST_RELAXATION_WORK
        self.is_over = not self._has_free_floats and self._is_degenerate()
        self._starts_by_rounding = True  # the relaxation, and not from the best solution
        self._roundings = 1  # steps that do so
        self._effort = 1  # times the first
        self._trial_checks = TRIAL_CHECKS
        self._steps = self._work = 0

    def _is_well_scaled(self) -> bool:
        program = self.program
        sizes = np.abs(np.concatenate([program.entry_values, program.row_low, program.row_high, program.costs]))
        bounds = np.abs(np.concatenate([program.low, program.high])[np.tile(program.is_integer, 2)])
        is_moderate = not ((sizes > LARGEST_NUMBER) & (sizes < inf)).any()
        is_moderate &= not ((bounds > LARGEST_NUMBER) & (bounds < inf)).any()
        return is_moderate and not ((sizes > 0) & (sizes < SMALLEST_ENTRY)).any()

    def _is_degenerate(self) -> bool:
        """A column is priced if it shares a row with one that has a cost, as the terms of the objective do."""
        program = self.program
        priced_rows = program.entry_rows[program.costs[program.entry_columns] != 0]
        priced = np.unique(program.entry_columns[np.isin(program.entry_rows, priced_rows)])
        return len(program.costs) > max(MOST_FREE_COLUMNS, len(priced) / LEAST_PRICED_SHARE)

    def step(self) -> int:
        """Returns the work that it took."""
        self._work = 0
        if self.relaxation is not None and not self._steps:
            self._starts_by_rounding = self._has_free_floats or self._is_rounding_promising(self.relaxation)
        if self.relaxation is None:
            self._relax()
        elif self._wants_best_solution():
            self._adopt(self.findings.best or {})
        else:
            self._search_neighbourhood()
        return self._work

    def _is_rounding_promising(self, relaxation: Answer) -> bool:
        """It opens every fractional choice. With many, and a loose bound, that one step could take the whole run."""
        assert relaxation.x is not None
        gap, scale = self.findings.cost - relaxation.bound, abs(relaxation.bound)
        is_fractional = _is_fractional(relaxation.x[self._neighbourhoods.is_choice])
        opens_few = is_fractional.sum() <= max(FIRST_SIZE, FEW_FRACTIONAL * len(is_fractional))
        return bool(gap <= TIGHT_GAP * scale or (opens_few and (gap == inf or gap <= LOOSE_GAP * scale)))

    def _wants_best_solution(self) -> bool:
        if self.findings.best is self._adopted or (self._starts_by_rounding and self._steps < self._roundings):
            return False
        return self.findings.cost + tolerance(self.findings.cost) < self._cost_of_best()

    def _cost_of_best(self) -> float:
        return inf if self._best is None else float(self.program.costs @ self._best) + self.program.offset

    def _relax(self) -> None:
        answer = solve_lp(self.program, self.should_stop, self._relaxation_work)
        self._work += answer.work
        if answer.status is Status.UNFINISHED and self._relaxation_work and answer.work > self._relaxation_work / 2:
            self._relaxation_work *= RELAXATION_GROWTH
            return
        self.relaxation = answer
        if answer.x is not None:
            self._prove(answer.bound)
            if not _is_fractional(answer.x[self.program.is_integer]).any():
                self._take(answer.x)
            self.is_over = not self.program.is_integer.any()
            return
        self.is_over = True
        if answer.status is Status.INFEASIBLE:
            self._prove(inf)
        elif answer.status is Status.UNBOUNDED:  # then so is the model, if it has any solution
            program = self.program._replace(costs=np.zeros_like(self.program.costs))
            answer = solve_mip(program, self._limits(), None, self.should_stop, lambda _: None)
            if answer.status is Status.INFEASIBLE:
                self._prove(inf)
            elif answer.x is not None and (solution := self._solution(answer.x)):
                self.findings.is_unbounded = self._can_prove and self.model.folded.is_faithful
                self.findings.offer(solution, is_new=not self.findings.is_unbounded)

    def _prove(self, bound: float) -> None:
        if self._can_prove:
            self.findings.prove(bound)

    def _limits(self) -> Effort:
        nodes = FIRST_NODES * self._effort
        checks = CHECKS_PER_NODE * nodes
        if not self._starts_by_rounding and self._best is not None:
            checks = min(checks, self._trial_checks * self._effort)
        return Effort(nodes, checks, self.random.randrange(2**31))

    def _solve(self, is_fixed: Mask, values: Reals, has_start: bool) -> Answer:
        def take(x: Reals) -> None:
            whole = values.copy()
            whole[~is_fixed] = x
            self._take(whole)

        start = values[~is_fixed] if has_start else None
        answer = solve_mip(self.program.with_fixed(is_fixed, values), self._limits(), start, self.should_stop, take)
        self._work += answer.work
        return answer

    def _adopt(self, solution: Values) -> None:
        """Work out the columns for a solution of the local search."""
        is_fixed, values = np.zeros(len(self.program.costs), bool), np.zeros(len(self.program.costs))
        for var in self.model.free:
            if not is_float(var):
                (column,) = self.columns.of(var).weights
                is_fixed[column], values[column] = True, solution[var]
                for value, flag in self.columns.indicators.get(var, {}).items() if var.domain.size > 2 else ():
                    (column,) = flag.weights
                    is_fixed[column], values[column] = True, value == solution[var]
        self._solve(is_fixed, values, has_start=False)
        self._adopted = solution

    def _search_neighbourhood(self) -> None:
        assert self.relaxation and self.relaxation.x is not None and self.relaxation.reduced_costs is not None
        relaxed, is_choice = self.relaxation.x, self._neighbourhoods.is_choice
        kind, self._steps = self._next_kind(), self._steps + 1
        # At first the relaxation is the best guess (RENS).
        is_first = (self._steps <= self._roundings and self._starts_by_rounding) or self._best is None
        centre = np.round(relaxed) if self._best is None or is_first else self._best
        is_open = kind.choose(round(kind.size), centre, relaxed, self.relaxation.reduced_costs)
        if is_first:
            is_open |= _is_fractional(relaxed)
        is_fixed, cost_before = is_choice & ~is_open, self.findings.cost
        if 2 * is_fixed.sum() < is_open.sum():  # nearly all of it, which only lacks the proof
            is_fixed[:] = False
        answer = self._solve(is_fixed, centre, has_start=not is_first)
        if not is_fixed.any():
            self._prove(inf if answer.status is Status.INFEASIBLE else answer.bound)
            self.is_over = answer.status is not Status.UNFINISHED
        has_gained = self.findings.cost < cost_before
        if (
            self._steps == self._roundings < MOST_ROUNDINGS
            and answer.status is not Status.UNFINISHED
            and not has_gained
        ):
            self._roundings += 1
        self._adapt(kind, answer, has_gained)

    def _next_kind(self) -> _Kind:
        """By the gains that each has lately had for its work."""
        if self._steps < self._roundings or self._best is None:
            return self._kinds[0]
        return self.random.choices(self._kinds, [kind.gains / (kind.work + 1) + 0.05 for kind in self._kinds])[0]

    def _adapt(self, kind: _Kind, answer: Answer, has_gained: bool) -> None:
        usual = STEP_WORK * self._effort
        kind.work, kind.gains = 0.8 * kind.work + self._work / usual, 0.8 * kind.gains + has_gained
        if self._best is None:
            kind.size *= 2
            self._effort *= 2 if answer.status is Status.UNFINISHED else 1
        elif answer.work > 2 * usual or (answer.status is Status.UNFINISHED and answer.work > usual):
            kind.size = max(LEAST_SIZE, kind.size / GROWTH)
        elif answer.work < usual and not has_gained:
            kind.size *= GROWTH**2 if 4 * answer.work < usual else GROWTH
        if answer.status is Status.UNFINISHED and (has_gained or answer.work < 2 * usual):
            self._trial_checks = min(2 * self._trial_checks, CHECKS_PER_NODE * FIRST_NODES)
        kind.size = min(kind.size, max(LEAST_SIZE, len(self._neighbourhoods.choices)))
        self.failures = 0 if has_gained else self.failures + 1
        self.wasted = 0 if has_gained else self.wasted + max(1, answer.work / (2 * STEP_WORK))
        if self.failures and not self.failures % PATIENCE:
            self._effort = min(2 * self._effort, 2**16)

    def _take(self, x: Reals) -> None:
        x = np.where(self.program.is_integer, np.round(x), x)
        cost = float(self.program.costs @ x) + self.program.offset
        if cost > self._cost_of_best():
            return
        if not self.findings.is_better(cost + 1e-7 * abs(cost)):
            self._best = x
        elif (solution := self._solution(x)) is not None:
            self._best = x
            self.findings.offer(solution)

    def _solution(self, x: Reals) -> Values | None:
        """The floats are solved for again with the integers exactly whole, so that no big-M row leaks."""
        self._work += WORK_PER_TERM * self.model.size
        is_integer, x = self.program.is_integer, np.where(self.program.is_integer, np.round(x), x)
        if is_integer.any() and self._has_free_floats:
            answer = solve_lp(self.program.with_fixed(is_integer, x), self.should_stop)
            self._work += answer.work
            if answer.x is not None:
                x[~is_integer] = answer.x
        found = x.tolist()
        values = {var: found[min(self.columns.of(var).weights)] for var in self.model.free}
        return self.model.solution_from({v: tidied(x, v) if is_float(v) else round(x) for v, x in values.items()})


def _is_fractional(x: Reals) -> Mask:
    return np.abs(x - np.round(x)) > WHOLE
