"""Finds the time of each row of a resource that is summed for each point in time, and each task's start and duration.

A task with the start `x + offset` runs at time `t` for `x` from `t - offset - duration + 1` to `t - offset`. So each
end of a window ties its row's time to the task, unless the domain has cut the window short there.
"""

from typing import NamedTuple

from fzncc.ir.domain import Domain, Range
from fzncc.ir.terms import Var
from fzncc.passes.schedules.load_rows import LoadRow

FIRST, LAST = 0, 1  # the ends of a window

End = tuple[Var, int]


class Timing(NamedTuple):
    offset: int  # of the start from the variable
    duration: int

    def window(self, var: Var, time: int) -> Range:
        """The first and the last value for which the task runs at that time. The first is greater if there is none."""
        domain: Domain = var.domain
        low, high = time - self.offset - self.duration + 1, time - self.offset
        if domain.has_holes:
            domain = domain & Domain.between(low, high)
            return domain.low, domain.high
        return max(low, domain.low), min(high, domain.high)


class Clock:
    def __init__(self, rows: list[LoadRow]) -> None:
        self.rows = rows
        self.times: dict[int, int] = {}  # by the row's number; a row with no true end has none
        self._delays: dict[End, int] = {}  # a row's time, less this end of the task's window in it
        self._seen_in: dict[Var, list[int]] = {}
        self._rows_with: dict[End, list[tuple[int, int]]] = {}
        self._ends: list[list[tuple[End, int]]] = [self._true_ends(number) for number in range(len(rows))]
        for number in range(len(rows)):
            if number not in self.times and self._ends[number]:
                self._spread(number, self._first_time(number))

    def _true_ends(self, number: int) -> list[tuple[End, int]]:
        ends = []
        for (var,), (low, high) in self.rows[number].windows.items():
            self._seen_in.setdefault(var, []).append(number)
            domain: Domain = var.domain
            if low - 1 in domain:
                ends.append(((var, FIRST), low))
            if high + 1 in domain:
                ends.append(((var, LAST), high))
        for end, value in ends:
            self._rows_with.setdefault(end, []).append((number, value))
        return ends

    def _first_time(self, number: int) -> int:
        """Rows that share no end with the others are taken to be on the clock of the variables themselves."""
        ends = self._ends[number]
        return next((value for (_, side), value in ends if side == LAST), ends[0][1])

    def _spread(self, start: int, time: int) -> None:
        """To all rows that are tied to this one. Each task's ends are also tied to each other, by rows with both."""
        self.times[start], reached = time, [start]
        for number in reached:  # grows as it is walked
            for end, value in self._ends[number]:
                if end not in self._delays:
                    delay = self._delays[end] = self.times[number] - value
                    for other, there in self._rows_with[end]:
                        if other not in self.times:
                            self.times[other] = there + delay
                            reached.append(other)

    def timing(self, var: Var) -> Timing:
        """An end that no row shows is put where the task just covers the rows that it is in."""
        times = [self.times[number] for number in self._seen_in[var] if number in self.times]
        offset = self._delays.get((var, LAST), min(times) - var.domain.high)
        return Timing(offset, self._delays.get((var, FIRST), max(times) - var.domain.low) - offset + 1)
