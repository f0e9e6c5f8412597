"""Solve routes and schedules that have one more rule each, and compare with PyVRP and PyJobShop at equal time.

The two need `pip install pyvrp pyjobshop`. Each seed is another instance, and the table has the means.
"""

import argparse
import re
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import mean

from benchmarks.running import exit_after, flatten, print_table, solve
from benchmarks.side_constraints import instances, peers

ROUTES = (*peers.ROUTES, "pairs", "fairness")
SCHEDULES = ("calendars", "workers", "costs")


def objectives(seconds: float, run: tuple[str, int]) -> tuple[float | None, float | None]:
    """Ours and the peer's."""
    name, seed = run
    data = instances.fleet(seed, is_mixed=name == "skills") if name in ROUTES else instances.shop(seed)
    ours = solve(flatten([Path(__file__).with_name(f"{name}.mzn")], data.text()), seconds, "-r", seed)
    if isinstance(data, instances.Shop):
        return ours.statistics.get("objective"), peers.pyjobshop(name, data, seconds, seed)
    return ours.statistics.get("objective"), peers.pyvrp(name, data, seconds, seed) if name in peers.ROUTES else None


def row(name: str, results: list[tuple[float | None, float | None]]) -> tuple[str, ...]:
    ours, theirs = ([each for each in side if each is not None] for side in zip(*results, strict=True))
    cells = [f"{mean(side):,.0f}" if len(side) == len(results) else "" for side in (ours, theirs)]
    gaps = [one / other - 1 for one, other in zip(ours, theirs, strict=True)] if all(cells) else []
    peer = "PyJobShop" if name in SCHEDULES else "PyVRP" if name in peers.ROUTES else "none"
    return f"`{name}`", peer, *cells, f"{mean(gaps):+.1%}" if gaps else "", f"{max(gaps):+.1%}" if gaps else ""


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.side_constraints", description=__doc__)
    parser.add_argument("--only", default="", metavar="REGEX", help="use only the models whose names match")
    parser.add_argument("--seconds", type=float, default=10, help="for each run, flattening aside (default: 10)")
    parser.add_argument("--seeds", type=int, default=3, help="use the seeds from 1 to this (default: 3)")
    parser.add_argument("--jobs", type=int, default=2, help="runs at a time (default: 2)")
    args = parser.parse_args()
    names = [name for name in ROUTES + SCHEDULES if re.search(args.only, name)]
    with ProcessPoolExecutor(args.jobs) as pool:
        runs = [(name, seed) for name in names for seed in range(1, args.seeds + 1)]
        results = pool.map(partial(objectives, args.seconds), runs)
        rows = (row(name, [next(results) for _ in range(args.seeds)]) for name in names)
        print_table(["Model", "Peer", "fzncc", "The peer", "Mean gap", "Worst gap"], rows)


if __name__ == "__main__":
    exit_after(main)
