"""Makes the time limit and signals end a run, whatever it is doing."""

import gc
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import inf
from time import monotonic

from fzncc import system
from fzncc.solving.deadline import Deadline

_OVERTIME = 0.15  # seconds past the limit in which the last solution may still be checked
_GRACE = 0.08  # after a signal, before what is at hand is printed; MiniZinc kills a solver after 0.2 s
_ALARM = 0  # in place of a signal's number


class Overdue(BaseException):
    """Raised in whatever is running when there is no time left for it."""


class Interrupts:
    """Before the search, the limit or a signal raises `Overdue`. During it, they bring the deadline forward.

    If the search does not wind up at once after a signal, `rescue` prints what is at hand in case a kill follows, and
    the best solution is still checked. A second signal gives that up.
    """

    def __init__(self, due: float, rescue: Callable[[], None], overtime: float = _OVERTIME) -> None:
        self.deadline = Deadline(due, due + overtime)
        self._is_searching = False
        self._signalled = inf
        self._rescue = rescue
        self._is_held = self._has_raised = False
        self._missed: list[int] = []
        self._set_alarm = system.alarm(lambda: self._handle(_ALARM))

    def begin_search(self) -> None:
        self._is_searching = True
        gc.freeze()  # a long run needs the collector, but a collection that walked the IR would hold up a signal
        gc.enable()

    @contextmanager
    def armed(self) -> Iterator[None]:
        for number in system.STOP_SIGNALS:
            signal.signal(number, lambda number, _frame: self._handle(number))
        try:
            self._ring_at(self.deadline.due)
            yield
        except Exception as error:
            if self._has_raised:  # a library has turned it into another exception, as NumPy's import does
                raise Overdue from error
            raise
        finally:
            self._is_held = True  # for good: what is left is to print
            self._ring_at(inf)

    @contextmanager
    def held(self) -> Iterator[None]:
        """For what must not be cut short, such as printing a solution."""
        was_held, self._is_held = self._is_held, True
        try:
            yield
        finally:
            self._is_held = was_held
        while self._missed and not was_held:
            self._handle(self._missed.pop(0))

    def _handle(self, number: int) -> None:
        now = monotonic()
        if number != _ALARM and now > self._signalled + 1 and self._is_held:
            signal.signal(number, signal.SIG_DFL)  # nobody reads the output, and somebody insists
            signal.raise_signal(number)
        if number != _ALARM and self._signalled == inf:
            self._signalled = self.deadline.due = now
        if self._is_held:
            self._missed.append(number)
        elif self._is_overdue(number, now):
            self._has_raised = True
            self._ring_at(now + _GRACE)  # again, in case this one lands in a finaliser, which drops exceptions
            raise Overdue
        elif now >= self._grace_end:
            self._rescue()
            self._ring_at(self.deadline.cutoff)
        else:
            self._ring_at(min(self._grace_end, self.deadline.cutoff))

    def _is_overdue(self, number: int, now: float) -> bool:
        # `timeout` sends one signal twice, so a repeat within the grace is no second signal.
        limit = self.deadline.cutoff if number == _ALARM else self._grace_end
        return self._has_raised or not self._is_searching or now >= limit

    @property
    def _grace_end(self) -> float:
        return self._signalled + _GRACE

    def _ring_at(self, time: float) -> None:
        self._set_alarm(0 if time == inf else max(time - monotonic(), 1e-6), 0)
