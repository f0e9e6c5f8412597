"""Draw quality against time from what `benchmarks.record` wrote: a panel for each suite, a line for each solver."""

import argparse
import csv
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from statistics import mean

from benchmarks.record import COLUMNS, Point
from benchmarks.running import Failure, exit_after

Runs = dict[tuple[str, str], list[Point]]  # by instance and seed

_STEPS = 200  # of each line
_EARLIEST = 0.1  # seconds, where the logarithmic axis begins


def read_runs(files: Iterable[Path]) -> dict[str, dict[str, Runs]]:
    """By suite, and then by solver."""
    suites: dict[str, dict[str, Runs]] = defaultdict(lambda: defaultdict(lambda: defaultdict(list)))
    for path in files:
        table = csv.DictReader(path.read_text().splitlines() if path.is_file() else [])
        if tuple(table.fieldnames or ()) != COLUMNS:
            raise Failure(f"{path} is no file that `benchmarks.record` wrote")
        for row in table:
            point = float(row["seconds"]), float(row["quality"])
            suites[row["suite"]][row["solver"]][row["instance"], row["seed"]].append(point)
    return suites


def mean_quality(runs: Runs, at: float) -> float:
    return mean(max(quality for seconds, quality in points if seconds <= at) for points in runs.values())


def draw(suites: dict[str, dict[str, Runs]], times: Sequence[float], picture: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(3.2 * len(suites) + 0.6, 3.2), layout="constrained")
    panels = figure.subplots(1, len(suites), sharey=True, squeeze=False)[0]
    names = list(dict.fromkeys(name for solvers in suites.values() for name in solvers))
    lines = {}
    for panel, (suite, solvers) in zip(panels, suites.items(), strict=True):
        for name, runs in solvers.items():
            qualities = [mean_quality(runs, time) for time in times]
            (lines[name],) = panel.plot(times, qualities, color=f"C{names.index(name)}")
        instances = {instance for runs in solvers.values() for instance, _seed in runs}
        panel.set(title=f"{suite}: {len(instances)} instances", xlabel="seconds", xscale="log", ylim=(0, 1.02))
        panel.xaxis.set_major_formatter("{x:g}")
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("mean quality")
    figure.legend(lines.values(), lines.keys(), loc="outside lower center", ncols=len(lines), frameon=False)
    figure.savefig(picture, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.plot", description=__doc__)
    parser.add_argument("picture", type=Path, help="the file to write, such as quality.png")
    parser.add_argument("runs", type=Path, nargs="+", help="CSV files from benchmarks.record")
    parser.add_argument("--seconds", type=float, default=10, help="where the axis ends (default: 10)")
    args = parser.parse_args()
    times = [args.seconds * (_EARLIEST / args.seconds) ** (1 - step / _STEPS) for step in range(_STEPS + 1)]
    draw(read_runs(args.runs), times, args.picture)


if __name__ == "__main__":
    exit_after(main)
