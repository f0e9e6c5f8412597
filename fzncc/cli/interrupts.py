"""Makes the time limit and signals end a run, whatever it is doing."""

import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import inf
from time import monotonic
from types import FrameType

from fzncc.deadline import Deadline

_OVERTIME = 0.15  # seconds past the limit in which the last solution may still be checked
_GRACE = 0.08  # after a signal, before what is at hand is printed; MiniZinc kills a solver after 0.2 s


class Overdue(BaseException):
    """Raised in whatever is running when there is no time left for it."""


class Interrupts:
    """Before the search, the limit or a signal raises `Overdue`. During it, they bring the deadline forward.

    If the search does not wind up at once after a signal, `rescue` prints what is at hand in case a kill follows, and
    the best solution is still checked. A second signal gives that up.
    """

    def __init__(self, due: float, rescue: Callable[[], None], overtime: float = _OVERTIME) -> None:
        self.deadline = Deadline(due, due + overtime)
        self.is_searching = False
        self.signalled = inf
        self._rescue = rescue
        self._is_held = False
        self._missed: list[int] = []

    @contextmanager
    def armed(self) -> Iterator[None]:
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGALRM):
            signal.signal(number, self._handle)
        try:
            _ring_at(self.deadline.due)
            yield
        finally:
            self._is_held = True  # for good: what is left is to print
            _ring_at(inf)

    @contextmanager
    def held(self) -> Iterator[None]:
        """For what must not be cut short, such as printing a solution."""
        was_held, self._is_held = self._is_held, True
        try:
            yield
        finally:
            self._is_held = was_held
        while self._missed and not was_held:
            self._handle(self._missed.pop(0), None)

    def _handle(self, number: int, _frame: FrameType | None) -> None:
        now = monotonic()
        if number != signal.SIGALRM and now > self.signalled + 1 and self._is_held:
            signal.signal(number, signal.SIG_DFL)  # nobody reads the output, and somebody insists
            signal.raise_signal(number)
        if number != signal.SIGALRM and self.signalled == inf:
            self.signalled = self.deadline.due = now
        if self._is_held:
            self._missed.append(number)
        # `timeout` sends one signal twice, so a repeat within the grace is no second signal.
        elif not self.is_searching or now >= (self.deadline.cutoff if number == signal.SIGALRM else self._grace_end):
            self._is_held = True
            raise Overdue
        elif now >= self._grace_end:
            self._rescue()
            _ring_at(self.deadline.cutoff)
        else:
            _ring_at(min(self._grace_end, self.deadline.cutoff))

    @property
    def _grace_end(self) -> float:
        return self.signalled + _GRACE


def _ring_at(time: float) -> None:
    signal.setitimer(signal.ITIMER_REAL, 0 if time == inf else max(time - monotonic(), 1e-6))
