"""Compare the time to the first move with that of another installation of fzncc, such as the last release.

Each flattens with its own library, and the two run in turn, so that a change in the machine's speed hits both.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path

from benchmarks.running import exit_after, flatten, print_table, start_up
from benchmarks.suites import Instance, read_suites


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.compile_time", description=__doc__)
    parser.add_argument("suites", type=Path, help="a suite's CSV file, or a folder of them")
    parser.add_argument("other", help="the path of the other installation's `fzncc` command")
    parser.add_argument("--only", default="", metavar="REGEX", help="use only the instances whose names match")
    parser.add_argument("--runs", type=int, default=3, help="take the least time of so many (default: 3)")
    parser.add_argument("--slowest", type=float, default=0, metavar="SECONDS", help="leave out what we compile faster")
    return parser.parse_args()


def init_time(instance: Instance, command: str) -> float:
    return start_up(flatten(instance.files, command=command), command).statistics["initTime"]


def rows(args: argparse.Namespace) -> Iterator[tuple[str, ...]]:
    def row(name: str, theirs: float, ours: float) -> tuple[str, ...]:
        return name, f"{theirs:.2f} s", f"{ours:.2f} s", f"{theirs / ours:.1f}"

    their_total = our_total = 0.0
    for instance in {each.name: each for each in read_suites(args.suites, args.only)}.values():
        if args.slowest and init_time(instance, "fzncc") < args.slowest:
            continue
        pairs = [(init_time(instance, args.other), init_time(instance, "fzncc")) for _ in range(args.runs)]
        theirs, ours = map(min, zip(*pairs, strict=True))
        their_total, our_total = their_total + theirs, our_total + ours
        yield row(f"`{instance.name}`, {flatten(instance.files).megabytes:.1f} MB", theirs, ours)
    if our_total:
        yield row("Together", their_total, our_total)


def main() -> None:
    print_table(["Instance", "The other", "This", "Times as fast"], rows(parse_arguments()))


if __name__ == "__main__":
    exit_after(main)
