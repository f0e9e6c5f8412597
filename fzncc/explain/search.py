"""How a search went."""

from time import monotonic
from typing import NamedTuple

from fzncc.explain.names import Names
from fzncc.explain.quotes import Quotes
from fzncc.explain.table import Table
from fzncc.explain.violations import most_violated
from fzncc.runtime.settings import Share
from fzncc.solving.bounds import relative_gap
from fzncc.solving.coordinator import Coordinator

_MOST_SAMPLES = 400  # one for each pixel of a plot


class Sample(NamedTuple):
    seconds: float
    objective: float | None
    violation: int


class History:
    """Keeps a bounded number of samples: when it has too many, it drops every other one."""

    def __init__(self) -> None:
        self.samples: list[Sample] = []
        self._spacing = 0.01  # seconds between samples

    def record(self, coordinator: Coordinator, is_last: bool = False) -> None:
        seconds, samples = monotonic() - coordinator.started, self.samples
        if coordinator.violation is not None and (
            is_last or not samples or seconds > samples[-1].seconds + self._spacing
        ):
            if len(samples) >= _MOST_SAMPLES:
                del samples[1::2]
                self._spacing = seconds / len(samples)
            samples.append(Sample(seconds, coordinator.objective, coordinator.violation))


def shares(coordinator: Coordinator) -> list[Share]:
    """Summed over the workers, the costliest first."""
    totals: dict[tuple[str, bool], Share] = {}
    for outcome in coordinator.outcomes.values():
        for share in outcome.shares:
            key = share.name, share.is_strategy
            total = totals.get(key, Share(share.name, 0, 0))
            work, improvements = total.work + share.work, total.improvements + share.improvements
            totals[key] = share._replace(work=work, improvements=improvements)
    return sorted((share for share in totals.values() if share.work), key=lambda share: -share.work)


def summary(coordinator: Coordinator, seconds: float) -> Table:
    solution, statuses = coordinator.solutions.last, coordinator.statuses.values()
    found = "no solution" if solution is None else "a solution"
    if solution is not None and solution.objective is not None:
        found = f"objective {solution.objective}"
    text = (
        f"{seconds:.1f} s, {sum(status.iterations for status in statuses):,} iterations and "
        f"{sum(status.probes for status in statuses):,} probes gave {found} ({coordinator.verdict.value})."
    )
    gap = relative_gap(solution.objective if solution else None, coordinator.bound)
    if gap:
        text += f" No solution is better than {coordinator.bound}, so the gap is at most {gap:.2%}."
    return Table("Search", (), [(text,)])


def ranking(coordinator: Coordinator, names: Names, quotes: Quotes) -> Table:
    rows = [
        (each.place, f"{each.mean:.2f}", f"{each.worst:.0%}", each.kinds, each.arrays, quotes.of(each.line))
        for each in most_violated(coordinator, names)
    ]
    title = "Most violated: how many at a time, and for how long the worst one"
    return Table(title, ("place", "at a time", "worst", "kind", "on", "source"), rows, shown=5)
