"""The rows of the speed table that need only the project's own models."""

import sys
from collections.abc import Callable, Iterator
from statistics import median
from typing import NamedTuple

from benchmarks import generators
from benchmarks.running import CACHE, MODELS, ROOT, Flat, flatten, run, solve, start_up

SEARCH_SECONDS = 2
SHORTEST_STAGE = 0.05  # seconds; the ratio of shorter times is noise


class Row(NamedTuple):
    what: str
    measured: str
    target: str
    holds: bool


class Family(NamedTuple):
    model: str
    data: Callable[[int], str]
    size: int  # and ten times that
    parameters: str = "repair=0"  # exact repair takes time and makes no probes


FAMILIES = (
    Family("queens", generators.order, 1000),
    Family("graph-colouring", generators.graph, 500, "repair=0,specialists=0"),  # TabuCol reads its own table
    Family("set-cover", generators.cover, 1000),
    Family("tsp", generators.cities, 80, "repair=0,specialists=0"),  # the specialist's 3-opt candidates are no probes
    Family("one-resource", generators.tasks, 200, "repair=0,specialists=0"),  # a decoded schedule is no small move
)


def _flat(model: str, data: str, for_gecode: bool = False) -> Flat:
    return flatten([MODELS / f"{model}.mzn"], data, for_gecode)


def _probe_rate(flat: Flat, *flags: str) -> float:
    return solve(flat, start_up(flat).statistics["initTime"] + SEARCH_SECONDS, *flags).probe_rate


def costas(quick: bool) -> Iterator[Row]:
    flat = _flat("costas", generators.order(19))
    run("cc", "-O3", "-march=native", "-DORDER=19", ROOT / "costas.c", "-o", CACHE / "costas")
    limit = float(run(CACHE / "costas").output.split()[0])
    for search in ("default", "classic"):
        rate = _probe_rate(flat, "--search", search)
        measured = f"{rate / limit:.2f} ({rate / 1e6:.2f} against {limit / 1e6:.2f} million a second)"
        yield Row(
            f"Probes on Costas 19, {search} search, over those of C", measured, "at least 0.3", rate >= 0.3 * limit
        )


def growth(quick: bool) -> Iterator[Row]:
    for model, data, size, parameters in FAMILIES:
        sizes = (size // 4, size // 4 * 10) if quick else (size, size * 10)
        small, large = (1e6 / max(1, _probe_rate(_flat(model, data(n)), "--set", parameters)) for n in sizes)
        measured = f"{large / small:.2f} ({small:.2f} to {large:.2f} µs)"
        what = f"Time for a probe, `{model}` from {sizes[0]} to {sizes[1]}"
        yield Row(what, measured, "at most 2", large <= 2 * small)


def loading(quick: bool) -> Iterator[Row]:
    flat = _flat("rectangles", generators.order(16 if quick else 36), for_gecode=True)
    theirs, ours = run("fzn-gecode", "-s", "-node", 1, flat.path).statistics["initTime"], start_up(flat)
    seconds = ours.statistics["initTime"]
    what, measured = f"{flat.megabytes:.0f} MB of FlatZinc", f"{seconds / theirs:.1f} ({seconds:.1f} s, {theirs:.1f} s)"
    yield Row(f"`initTime` on {what}, over Gecode's", measured, "at most 2", seconds <= 2 * theirs)
    yield Row(f"Memory on {what}", f"{ours.megabytes:.0f} MB", "at most 525 MB", ours.megabytes <= 525)


def stages(quick: bool) -> Iterator[Row]:
    tiny, small, large = (_flat("rectangles", generators.order(n)) for n in ((3, 9, 15) if quick else (3, 15, 26)))
    scale = 10 * small.megabytes / large.megabytes  # the files do not differ by exactly ten
    before, after = _stage_costs(tiny, small), _stage_costs(tiny, large)
    for column, cost in enumerate(("time", "memory")):
        ratios = {
            stage: scale * costs[column] / max(before[stage][column], 1e-3)
            for stage, costs in after.items()
            if costs[0] >= SHORTEST_STAGE
        }
        worst = max(ratios, key=ratios.__getitem__)
        measured = f"{ratios[worst]:.1f} (`{worst}`; the median stage has {median(ratios.values()):.1f})"
        yield Row(f"Compile {cost} for ten times the file, worst stage", measured, "at most 12", ratios[worst] <= 12)


def _stage_costs(tiny: Flat, flat: Flat) -> dict[str, tuple[float, float]]:
    """The least of three runs."""
    costs: dict[str, tuple[float, float]] = {}
    for _ in range(3):
        for line in run(sys.executable, "-m", "benchmarks.stages", tiny.path, flat.path).output.splitlines():
            stage, seconds, megabytes = line.split()
            measured = float(seconds), float(megabytes)
            costs[stage] = min(costs.get(stage, measured), measured)
    return costs


def launch(quick: bool) -> Iterator[Row]:
    pairs = [
        (run("fzncc", "run", ROOT.parent / "examples" / "knapsack.fzn"), run(sys.executable, "-c", "import numpy"))
        for _ in range(21)
    ]
    ours, theirs = (median(each.seconds for each in runs) for runs in zip(*pairs, strict=True))
    measured = f"{ours / theirs:.1f} ({ours:.2f} s, {theirs:.2f} s)"
    yield Row("A tiny run, start to exit, over `import numpy`", measured, "at most 1.7", ours <= 1.7 * theirs)


ROWS = {row.__name__: row for row in (costas, growth, loading, stages, launch)}
