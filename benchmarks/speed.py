"""Measure the speed targets, and print them as Markdown tables. Exits with 1 if one is missed."""

import argparse
from collections.abc import Iterator
from pathlib import Path

from benchmarks import own_rows
from benchmarks.invariants import invariants
from benchmarks.own_rows import Row
from benchmarks.running import exit_after, print_table
from benchmarks.suite_rows import SuiteRows
from benchmarks.suites import read_suites

ROWS = {**own_rows.ROWS, "invariants": invariants}
SUITE_ROWS = ("init", "checking", "probes")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.speed", description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", help=f"of suites, for the rows {', '.join(SUITE_ROWS)}")
    parser.add_argument("--rows", nargs="+", choices=[*ROWS, *SUITE_ROWS], help="measure only these")
    parser.add_argument("--only", default="", metavar="REGEX", help="use only the instances whose names match")
    parser.add_argument("--jobs", type=int, default=2, help="instances of the suites to run at a time (default: 2)")
    parser.add_argument("--quick", action="store_true", help="small sizes, to see that the command works")
    args = parser.parse_args()
    args.rows = args.rows or [*ROWS, *(SUITE_ROWS if args.folder else ())]
    if not args.folder and not set(args.rows).isdisjoint(SUITE_ROWS):
        parser.error(f"the rows {', '.join(SUITE_ROWS)} need a folder of suites")
    return args


def main() -> int:
    args = parse_arguments()
    suites = SuiteRows(read_suites(args.folder, args.only) if args.folder else [], args.jobs)
    missed: list[Row] = []

    def cells() -> Iterator[tuple[str, ...]]:
        for name in names:
            for row in ROWS[name](args.quick) if name in ROWS else getattr(suites, name)():
                missed.extend([] if row.holds else [row])
                yield row.what, row.measured, row.target, "yes" if row.holds else "**no**"

    if names := [name for name in args.rows if name != "probes"]:
        print_table(["What", "Measured", "Target", "Holds"], cells())
    if "probes" in args.rows:
        suites.print_probes()
    return 1 if missed else 0


if __name__ == "__main__":
    exit_after(main)
