"""Turns what the workers find into checked, distinct or improving solutions, within a share of the time."""

from collections.abc import Callable, Sequence
from time import monotonic

from fzncc.checker import Checker
from fzncc.compiler import Compiled
from fzncc.errors import InternalError
from fzncc.folded import Point
from fzncc.ir.errors import InputError
from fzncc.ir.module import Goal
from fzncc.solution import Solution

# The share of the elapsed time that checking and printing may take, so that they do not slow the search on a busy
# machine. The first and the last check come on top.
_CHECKING_SHARE = 0.04


class CheckedSolutions:
    """Nothing reaches the user but through here. `on_solution` receives each solution that is accepted."""

    def __init__(self, compiled: Compiled, on_solution: Callable[[Solution], None], started: float) -> None:
        self.last: Solution | None = None  # the last one accepted
        self.count = 0
        self.has_refused = False  # a solution of the rounded model, so that searching all of that proves nothing
        self.seconds = 0.0  # spent on checking and printing
        self.longest_check = 0.0
        self._first_check = self._last_check = 0.0
        self._original = compiled.original
        self._file = compiled.source.name
        self._checker = compiled.checker()
        self._folded = compiled.folded
        self._point_checker: Checker | None = None
        self._has_floats = compiled.module.has_free_floats or any(
            each.op.on_floats for each in compiled.module.recovers
        )
        self._on_solution = on_solution
        self._started = started
        self._seen: set[bytes] = set()  # fingerprints, of a satisfaction problem

    def can_afford_check(self) -> bool:
        return self.seconds - self._first_check + self._last_check <= _CHECKING_SHARE * (monotonic() - self._started)

    def submit(self, decisions: Sequence[int]) -> None:
        """Check values that the search takes for a solution. If they are none, that is an error.

        With floats it is none, since the search saw them rounded.
        """
        fault = self.consider(decisions)
        if fault and self._has_floats:
            self.has_refused = True
            return
        if fault and self._original.is_compiled:
            advice = "if it was edited, a guard may be missing, or an `implied` statement may not follow"
            raise InputError(f"a solution of this dump fails the final check: {fault}; {advice}", file=self._file)
        if fault:
            raise InternalError(f"the search gave a solution that fails the final check: {fault}")

    def submit_point(self, point: Point) -> None:
        """The same for a solution from HiGHS, which is dropped if it is none."""
        assert self._folded is not None
        if self._point_checker is None:
            self._point_checker = Checker(self._original, self._folded.variables, self._folded.recovers[::-1])
        self.consider(point, self._point_checker)

    def consider(self, decisions: Sequence[float], checker: Checker | None = None) -> str | None:
        """Accept the values if they are a solution, and a new or a better one. If they are none, say why."""
        began, checker = monotonic(), checker or self._checker
        fault = checker.fault(decisions)
        if fault is None:
            solution = Solution(self._original, checker.values)
            if self._is_new_or_better(solution):
                self.last = solution
                self.count += 1
                self._on_solution(solution)
        taken = monotonic() - began
        if self.seconds:
            self._last_check = taken
        else:  # it reads every statement, so it says little about the next
            self._first_check = taken
        self.seconds += taken
        self.longest_check = max(self.longest_check, taken)
        return fault

    def _is_new_or_better(self, solution: Solution) -> bool:
        if self.last is None:
            return True
        new, old = solution.objective, self.last.objective
        if new is not None and old is not None:
            return new < old if self._original.goal is Goal.MINIMIZE else new > old
        self._seen.add(_fingerprint(self.last))
        return _fingerprint(solution) not in self._seen


def _fingerprint(solution: Solution) -> bytes:
    from hashlib import blake2b

    return blake2b(str(solution).encode(), digest_size=16).digest()
