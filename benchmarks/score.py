"""Solve the instances of some suites, and print how many were solved and how well, as Markdown tables.

Quality is 1 - |found - best| / max(|found|, |best|): 1 at or past the best known value, and 0 with no solution.
Instances with no known solution are left out. Exits with 1 if a run fails or claims what the suite contradicts.
"""

import argparse
import shlex
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from benchmarks.running import Failure, exit_after, flatten, print_table, solve
from benchmarks.suites import Instance, read_suites

ROUNDING = 1e-5  # relative; by this, a suite's best float value may differ from a proven one


class Result(NamedTuple):
    instance: Instance
    variant: str
    objective: float | None  # 0 for a solution of a satisfaction problem
    fault: str = ""

    @property
    def quality(self) -> float:
        return self.instance.quality(self.objective)


def attempt(instance: Instance, variant: str, seed: int, seconds: float, flags: Sequence[str]) -> Result:
    try:
        done = solve(flatten(instance.files), seconds, "-r", seed, *flags, *(("--set", variant) if variant else ()))
    except Failure as failure:
        return Result(instance, variant, None, str(failure))
    solved = "----------" in done.output
    result = Result(instance, variant, done.statistics.get("objective", 0) if solved else None)
    if ("==========" in done.output or "=====UNSATISFIABLE" in done.output) and result.quality < 1 - ROUNDING:
        result = result._replace(fault="it claims a proof, and a better solution is known")
    print(
        f"{instance.name}, {variant or 'default'}, seed {seed}: {result.objective}, best {instance.best}",
        file=sys.stderr,
    )
    return result


def summarise(results: Sequence[Result], title: str, group_of: Callable[[Instance], str], seeds: int) -> None:
    groups: dict[tuple[str, str], list[Result]] = {}
    for result in results:
        groups.setdefault((group_of(result.instance), result.variant), []).append(result)
    rows = []
    for (group, variant), members in groups.items():
        solved = sum(member.objective is not None for member in members) / seeds
        qualities = [member.quality for member in members]
        figures = f"{solved:.3g} of {len(members) // seeds}", f"{mean(qualities):.3f}", f"{min(qualities):.3f}"
        rows.append((f"`{group}`", f"`{variant}`" if variant else "default", *figures))
    print_table([title, "Parameters", "Solved", "Quality", "Worst run"], rows)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.score", description=__doc__)
    parser.add_argument("suites", type=Path, help="a suite's CSV file, or a folder of them")
    parser.add_argument("--only", default="", metavar="REGEX", help="use only the instances whose names match")
    parser.add_argument("--seconds", type=float, default=10, help="for each run, flattening aside (default: 10)")
    parser.add_argument("--seeds", type=int, default=1, help="average over the seeds from 1 to this (default: 1)")
    parser.add_argument("--jobs", type=int, default=2, help="runs at a time (default: 2)")
    parser.add_argument("--flags", type=shlex.split, default=[], help="for `fzncc run`, as --flags='--search classic'")
    parser.add_argument(
        "--set", action="append", default=[], metavar="NAME=VALUE", help="also run with this parameter; may be repeated"
    )
    parser.add_argument("--own-models", action="store_true", help="prefer the models in benchmarks/models")
    return parser.parse_args()


def main() -> int:
    args = parse_arguments()
    instances = [each for each in read_suites(args.suites, args.only, args.own_models) if each.best is not None]
    runs = product(range(1, args.seeds + 1), ["", *args.set], instances)
    with ThreadPoolExecutor(args.jobs) as pool:
        list(pool.map(lambda instance: flatten(instance.files), instances))  # each once, before two runs want it
        results = list(pool.map(lambda run: attempt(run[2], run[1], run[0], args.seconds, args.flags), runs))
    summarise(results, "Problem", lambda instance: instance.problem, args.seeds)
    summarise(results, "Suite", lambda instance: instance.suite, args.seeds)
    faults = [f"{result.instance.name}: {result.fault}" for result in results if result.fault]
    print(*faults, sep="\n", end="\n" * bool(faults), file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    exit_after(main)
