"""Standard error: notes, a log with `-v`, and on a terminal one line that is redrawn."""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from time import monotonic

_REDRAW = 0.1  # seconds between two drawings; faster cannot be read
_ERASE = "\r\033[K"


class StatusLine:
    def __init__(self, started: float, verbose: bool = False) -> None:
        self._started = started
        self._verbose = verbose
        self._is_live = sys.stderr is not None and sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self._text = ""
        self._is_drawn = False
        self._next_draw = started + 2 * _REDRAW  # a tiny run draws nothing

    @contextmanager
    def ticking(self) -> Iterator[None]:
        """Keep the line and its clock up to date while this process computes, and erase it afterwards.

        The timer counts processor time, which leaves the one for real time to the time limit.
        """
        if not self._is_live:
            yield
            return
        signal.signal(signal.SIGVTALRM, lambda *_: self.show(self._text))
        signal.setitimer(signal.ITIMER_VIRTUAL, _REDRAW, _REDRAW / 2)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
            self._text = ""
            self.erase()

    @contextmanager
    def hidden(self) -> Iterator[None]:
        """Keep the line off the screen, so that other output can be written there."""
        text, self._text = self._text, ""
        self.erase()
        yield
        self._text = text

    def show(self, text: str) -> None:
        self._text = text
        if text and self._is_live and monotonic() >= self._next_draw:
            self._next_draw = monotonic() + _REDRAW
            self._is_drawn = True
            width = os.get_terminal_size(sys.stderr.fileno()).columns or 80
            _write(_ERASE + self._timed(text)[: width - 1])

    def log(self, text: str) -> None:
        if self._verbose:
            self.erase()
            _write(f"% {self._timed(text)}\n")

    def note(self, text: str) -> None:
        self.erase()
        _write(f"fzncc: {text}\n")

    def erase(self) -> None:
        if self._is_drawn:
            self._is_drawn = False
            _write(_ERASE)

    def _timed(self, text: str) -> str:
        return f"{monotonic() - self._started:6.2f} s  {text}"


def _write(text: str) -> None:
    with suppress(OSError):  # a run is worth more than its commentary
        os.write(2, text.encode(errors="backslashreplace"))
