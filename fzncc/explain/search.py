"""How a search went."""

from collections.abc import Callable
from time import monotonic
from typing import NamedTuple

from fzncc.explain.names import Names
from fzncc.explain.table import Table
from fzncc.explain.violations import offenders
from fzncc.portfolio import Portfolio
from fzncc.runtime.settings import Share

_MOST_SAMPLES = 400


class Sample(NamedTuple):
    seconds: float
    objective: int | None
    violation: int


class History:
    """Keeps a bounded number of samples: when it has too many, it drops every other one."""

    def __init__(self) -> None:
        self.samples: list[Sample] = []
        self._spacing = 0.01

    def record(self, portfolio: Portfolio, is_last: bool = False) -> None:
        seconds, samples = monotonic() - portfolio.started, self.samples
        if portfolio.violation is not None and (
            is_last or not samples or seconds > samples[-1].seconds + self._spacing
        ):
            if len(samples) >= _MOST_SAMPLES:
                del samples[1::2]
                self._spacing = seconds / len(samples)
            samples.append(Sample(seconds, portfolio.objective, portfolio.violation))


def shares(portfolio: Portfolio) -> list[Share]:
    """Summed over the workers, the costliest first."""
    totals: dict[tuple[str, bool], Share] = {}
    for ending in portfolio.endings.values():
        for name, work, improvements, is_strategy in ending.shares:
            total = totals.get((name, is_strategy), Share(name, 0, 0))
            totals[name, is_strategy] = Share(name, total.work + work, total.improvements + improvements, is_strategy)
    return sorted((share for share in totals.values() if share.work), key=lambda share: -share.work)


def outcome(portfolio: Portfolio, seconds: float) -> Table:
    solution, statuses = portfolio.incumbent.solution, portfolio.statuses.values()
    found = "no solution" if solution is None else "a solution"
    if solution is not None and solution.objective is not None:
        found = f"objective {solution.objective}"
    text = (
        f"{seconds:.1f} s, {sum(status.iterations for status in statuses):,} iterations and "
        f"{sum(status.probes for status in statuses):,} probes gave {found} ({portfolio.verdict.value})."
    )
    return Table("Search", (), [(text,)])


def ranking(portfolio: Portfolio, names: Names, quote: Callable[[str], str]) -> Table:
    rows = [
        (each.place, f"{each.mean:.2f}", f"{each.worst:.0%}", each.kinds, each.arrays, quote(each.place))
        for each in offenders(portfolio, names)
    ]
    title = "Most violated: how many at a time, and for how long the worst one"
    return Table(title, ("place", "at a time", "worst", "kind", "on", "source"), rows, 5)
