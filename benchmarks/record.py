"""Run any MiniZinc solver on a suite, and write when it found each solution, as CSV for `benchmarks.plot`.

The search is free, as with `-f`. Times count from the end of flattening. A run ends early at the best known value.
"""

import argparse
import csv
import json
import os
import subprocess
import sys
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from itertools import cycle
from pathlib import Path
from threading import Timer

from benchmarks.running import Failure, exit_after
from benchmarks.suites import Instance, read_suites

COLUMNS = ("suite", "solver", "instance", "seed", "seconds", "quality")
_OVERTIME = 5  # seconds, after which a solver that has not kept its limit is ended

Point = tuple[float, float]  # seconds, and the quality from then on


def messages_in(lines: Iterable[str]) -> Iterator[dict]:
    """Of MiniZinc's `--json-stream`. A solution in JSON takes several lines."""
    text = ""
    for line in lines:
        text = line if line.startswith('{"type"') else text + line
        if line.rstrip().endswith("}"):
            with suppress(json.JSONDecodeError):
                yield json.loads(text)


def follow(instance: Instance, process: subprocess.Popen[str], seconds: float, flattening: float) -> list[Point]:
    points, flat_time = [(0.0, 0.0)], 0.0
    watchdog = Timer(flattening, process.terminate)
    watchdog.start()
    for message in messages_in(process.stdout or ()):
        if "flatTime" in message.get("statistics", {}):
            flat_time = message["statistics"]["flatTime"]
            watchdog.cancel()
            watchdog = Timer(seconds + _OVERTIME, process.terminate)
            watchdog.start()
        elif message["type"] == "error":
            print(f"{instance.name}: {message.get('message')}", file=sys.stderr)
        elif message["type"] == "solution":
            quality = instance.quality(message["output"]["json"].get("_objective", 0))
            # What is printed as the run ends was found within the limit.
            points.append((min(seconds, max(0.0, message["time"] / 1000 - flat_time)), quality))
            if quality == 1:
                process.terminate()
                break
    watchdog.cancel()
    return points


def record(args: argparse.Namespace, instance: Instance) -> list[Point]:
    command = ["minizinc", "--solver", args.solver, *instance.files, "-f", "-r", args.seed, "-s", "--json-stream"]
    command += ["--output-time", "--output-objective", "--output-mode", "json"]
    command += ["--solver-time-limit", round(1000 * args.seconds), *["-i"] * (instance.goal != "sat")]
    try:
        process = subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True)
    except FileNotFoundError:
        raise Failure("`minizinc` is not on the PATH") from None
    with process:
        points = follow(instance, process, args.seconds, args.flattening)
        process.communicate()
    return points


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.record", description=__doc__)
    parser.add_argument("suites", type=Path, help="a suite's CSV file, or a folder of them")
    parser.add_argument("--solver", default="fzncc", help="its id in MiniZinc, or its .msc file (default: fzncc)")
    parser.add_argument("--name", help="what the picture calls it (default: as --solver)")
    parser.add_argument("--only", default="", metavar="REGEX", help="use only the instances whose names match")
    parser.add_argument("--seconds", type=float, default=10, help="for each run, flattening aside (default: 10)")
    parser.add_argument("--flattening", type=float, default=120, help="seconds, after which a run counts as unsolved")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=2, help="runs at a time (default: 2)")
    return parser.parse_args()


def main() -> None:
    args = parse_arguments()
    instances = [each for each in read_suites(args.suites, args.only) if each.best is not None]
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(COLUMNS)
    cores = cycle(sorted(os.sched_getaffinity(0)))  # each run gets one, whatever threads its solver starts
    with ThreadPoolExecutor(args.jobs, initializer=lambda: os.sched_setaffinity(0, [next(cores)])) as pool:
        for instance, points in zip(instances, pool.map(partial(record, args), instances), strict=True):
            run = instance.suite, args.name or args.solver, instance.name, args.seed
            table.writerows([*run, round(seconds, 2), round(quality, 5)] for seconds, quality in points)


if __name__ == "__main__":
    exit_after(main)
