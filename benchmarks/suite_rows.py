"""The rows of the speed table that need a folder of instances, and the probes a second of each problem."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from benchmarks.own_rows import Row
from benchmarks.running import flatten, print_table, solve, start_up
from benchmarks.suites import Instance

CHECKED_SUITE = "large"
CHECKED_SECONDS = 10  # the default limit
PROBED_SECONDS = 1

Result = TypeVar("Result")


class SuiteRows:
    def __init__(self, instances: Sequence[Instance], jobs: int) -> None:
        self.instances, self.jobs = instances, jobs
        self.init_times: dict[str, float] = {}

    def _each(self, measure: Callable[[Instance], Result], instances: Sequence[Instance]) -> list[Result]:
        with ThreadPoolExecutor(self.jobs) as pool:
            return list(pool.map(measure, instances))

    def _init_time(self, instance: Instance) -> float:
        if instance.name not in self.init_times:
            self.init_times[instance.name] = start_up(flatten(instance.files)).statistics["initTime"]
        return self.init_times[instance.name]

    def init(self) -> Iterator[Row]:
        times = zip(self.instances, self._each(self._init_time, self.instances), strict=True)
        figures = [(seconds, flatten(instance.files).seconds, instance.name) for instance, seconds in times]
        figures.sort(key=lambda each: each[0] / max(2, 3 * each[1]), reverse=True)
        over = [each for each in figures if each[0] >= max(2, 3 * each[1])]
        shown = "; ".join(
            f"`{name}` {ours:.1f} s, flattened in {flat:.1f} s" for ours, flat, name in over or figures[:1]
        )
        measured = f"{len(over)} over: {shown}" if over else f"none over; the nearest is {shown}"
        yield Row(f"`initTime` on {len(figures)} instances", measured, "under 2 s, or 3 times flattening", not over)

    def checking(self) -> Iterator[Row]:
        instances = [each for each in self.instances if each.suite == CHECKED_SUITE] or self.instances
        share, name = max(self._each(self._checking_share, instances))
        what = f"Share of checking and printing with `-i`, worst of {len(instances)} instances"
        yield Row(what, f"{share:.3f} (`{name}`)", "at most 0.1", share <= 0.1)

    def _checking_share(self, instance: Instance) -> tuple[float, str]:
        done = solve(flatten(instance.files), CHECKED_SECONDS, "-i")
        return done.statistics.get("checkTime", 0) / done.seconds, instance.name

    def print_probes(self) -> None:
        """On the last instance of each problem, the slowest first."""
        instances = list({instance.problem: instance for instance in self.instances}.values())
        rows = sorted(self._each(self._probe_rate, instances))
        print_table(
            ["Instance", "Decisions", "Thousand probes a second"],
            [(f"`{name}`", decisions, f"{rate / 1000:,.0f}") for rate, name, decisions in rows],
        )

    def _probe_rate(self, instance: Instance) -> tuple[float, str, int]:
        done = solve(flatten(instance.files), self._init_time(instance) + PROBED_SECONDS, "--set", "repair=0")
        return done.probe_rate, instance.name, int(done.statistics.get("decisions", 0))
