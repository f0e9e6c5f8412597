"""Standard error: notes, a log with `-v`, and on a terminal one line that is redrawn."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from time import monotonic

from fzncc import system

_REDRAW = 0.1  # seconds between two drawings; faster cannot be read
_STANDARD_ERROR = 2
_ERASE = "\r\033[K"


class StatusLine:
    def __init__(self, started: float, verbose: bool = False) -> None:
        self._started = started
        self._verbose = verbose
        self._is_live = system.can_redraw(_STANDARD_ERROR)
        self._text = ""
        self._is_drawn = False
        self._next_draw = started + 2 * _REDRAW  # a tiny run draws nothing

    @contextmanager
    def ticking(self) -> Iterator[None]:
        """Keep the line and its clock up to date while this process computes, and erase it afterwards."""
        if not self._is_live:
            yield
            return
        set_alarm = system.alarm(lambda: self.show(self._text), is_for_display=True)
        set_alarm(_REDRAW, _REDRAW / 2)
        try:
            yield
        finally:
            set_alarm(0, 0)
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
            width = os.get_terminal_size(_STANDARD_ERROR).columns or 80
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
        os.write(_STANDARD_ERROR, text.encode(errors="backslashreplace"))
