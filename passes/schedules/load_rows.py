"""Reads an inequality as the load of a resource at one moment, and groups such rows by their resources."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from math import gcd
from typing import NamedTuple

from fzncc.ir.domain import Domain, Range
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Var
from fzncc.passes.analysis.conditions import Conditions, Subject, range_of
from fzncc.passes.analysis.tested_sums import Test, tested_sum

FEWEST_ROWS = 3  # of a resource
MOST_RIVALS = 16  # resources that a row is tried against


class LoadRow(NamedTuple):
    """The usages of the subjects that lie in their windows add up to at most `room`."""

    usages: dict[Subject, int]
    windows: dict[Subject, Range]  # from the first to the last value in the subject's domain
    room: int
    source: Statement


def load_row(inequality: Statement, conditions: Conditions) -> LoadRow | None:
    tests, rest = tested_sum(inequality.args.form, conditions)
    if rest.variables:
        return None
    usages, windows, room = {}, {}, -rest.constant
    for subject, own in tests.items():
        pulse = _pulse(own, range_of(subject))
        if pulse is None:
            return None
        base, usage, window = pulse
        room -= base
        if usage:
            usages[subject], windows[subject] = usage, window
    return LoadRow(usages, windows, room, inequality) if usages else None


def _pulse(tests: list[Test], domain: Domain) -> tuple[int, int, Range] | None:
    """The sum of the tests, if that is one level everywhere but in one window, where it is higher by the usage."""
    window = _plain_window(tests, domain)
    if window is not None:
        return 0, tests[0][0], window
    changes = {domain.low: 0, domain.high + 1: 0}
    for weight, _, values in tests:
        for low, high in values.ranges:
            if low <= domain.high and high >= domain.low:
                first, after = max(low, domain.low), min(high, domain.high) + 1
                changes[first] = changes.get(first, 0) + weight
                changes[after] = changes.get(after, 0) - weight
    stretches: list[list[int]] = []  # a level, and the first and the last value that have it
    points, level = sorted(changes), 0
    for place in range(len(points) - 1):
        level += changes[points[place]]
        low, high = points[place], points[place + 1] - 1
        if domain.has_holes:
            inside: Domain = domain & Domain.between(low, high)
            low, high = inside.low, inside.high
        if low <= high and stretches and stretches[-1][0] == level:
            stretches[-1][2] = high
        elif low <= high:
            stretches.append([level, low, high])
    base = min([stretch[0] for stretch in stretches])
    raised = [stretch for stretch in stretches if stretch[0] > base]
    if len(raised) > 1:
        return None
    return (base, raised[0][0] - base, (raised[0][1], raised[0][2])) if raised else (base, 0, (0, 0))


def _plain_window(tests: list[Test], domain: Domain) -> Range | None:
    """A quick way for tests of one weight whose ranges follow each other."""
    values: Domain = tests[0][2]
    usage, first, last = tests[0][0], values.low, values.low - 1
    for weight, _, values in tests:
        if weight != usage or len(values.ranges) != 1 or values.low != last + 1:
            return None
        last = values.high
    first, last = max(first, domain.low), min(last, domain.high)
    is_part = first <= last and (first > domain.low or last < domain.high)
    return (first, last) if usage > 0 and is_part and len(domain.ranges) == 1 else None


@dataclass
class SummedResource:
    """Rows whose usages agree but for a factor, since each row was divided by the common divisor of its own."""

    usages: dict[Var, int] = field(default_factory=dict)
    rows: dict[Hashable, LoadRow] = field(default_factory=dict)  # by their moments

    def agrees(self, usages: dict[Var, int]) -> bool:
        shared = [(self.usages[task], usage) for task, usage in usages.items() if task in self.usages]
        if not shared:
            return False
        known, new = shared[0]
        return all([mine * new == theirs * known for mine, theirs in shared])

    def add(self, moment: Hashable, usages: dict[Var, int], row: LoadRow) -> None:
        known, new = next(((self.usages[task], usage) for task, usage in usages.items() if task in self.usages), (1, 1))
        known, new = known // gcd(known, new), new // gcd(known, new)
        if new > 1:
            self.usages = {task: usage * new for task, usage in self.usages.items()}
        if not usages.keys() <= self.usages.keys():
            self.usages |= {task: usage * known for task, usage in usages.items()}
        self.rows[moment] = row

    def rooms(self, usages: dict[Var, int], room: int) -> Range:
        """In the resource's units, the least and the greatest room under which a row would mean the same."""
        task, usage = next(iter(usages.items()))
        divisor = gcd(*usages.values())
        step = self.usages[task] * divisor // usage
        least = room // divisor * step
        return least, least + step - 1


def by_resource(rows: Iterable[tuple[Hashable, dict[Var, int], LoadRow]]) -> list[SummedResource]:
    """From each row's moment and its usages by task. The longest rows come first, as they tell resources apart best."""
    resources: list[SummedResource] = []
    resources_of: dict[Var, list[SummedResource]] = {}
    for moment, usages, row in sorted(rows, key=lambda each: -len(each[1])):
        tasks = list(usages)
        rivals = [*resources_of.get(tasks[0], ()), *resources_of.get(tasks[-1], ())][:MOST_RIVALS]
        resource = next((rival for rival in rivals if moment not in rival.rows and rival.agrees(usages)), None)
        if resource is None:
            resources.append(resource := SummedResource())
        for task in usages.keys() - resource.usages.keys():
            resources_of.setdefault(task, []).append(resource)
        resource.add(moment, usages, row)
    return resources
