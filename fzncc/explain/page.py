"""The explanation as one self-contained HTML page."""

from collections.abc import Sequence
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from fzncc import __version__
from fzncc.changes import Change
from fzncc.explain.graph import NODE_HEIGHT, NODE_WIDTH, Graph
from fzncc.explain.search import Sample
from fzncc.explain.table import Table
from fzncc.runtime.settings import Share

_PLOT_WIDTH, _PLOT_HEIGHT = 400, 150


class Plot(NamedTuple):
    title: str
    points: str  # of an SVG polyline
    low: float
    high: float
    last: float
    seconds: float


def as_html(
    tables: Sequence[Table], graph: Graph, changes: Sequence[Change], samples: Sequence[Sample], shares: Sequence[Share]
) -> str:
    objectives = [(each.seconds, round(each.objective, 6)) for each in samples if each.objective is not None]
    violations = [(each.seconds, each.violation) for each in samples]
    series: dict[str, Sequence[tuple[float, float]]] = {"Best objective": objectives, "Violation": violations}
    environment = Environment(
        loader=PackageLoader("fzncc.explain", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template("page.html.j2").render(
        version=__version__,
        overview=tables[0],
        tables=[table for table in tables[1:] if table.rows],
        plots=[_plot(title, points) for title, points in series.items() if points],
        plot_size=(_PLOT_WIDTH, _PLOT_HEIGHT),
        graph=graph,
        node_size=(NODE_WIDTH, NODE_HEIGHT),
        changes=changes,
        shares=shares,
    )


def _plot(title: str, series: Sequence[tuple[float, float]]) -> Plot:
    """A value holds until the next one, so the line has steps."""
    seconds, values = series[-1][0], [value for _, value in series]
    low, high = min(values), max(values)
    xs = [_PLOT_WIDTH * time / seconds for time, _ in series]
    ys = [_PLOT_HEIGHT * ((high - value) / (high - low) if high > low else 0.5) for value in values]
    steps = [f"{x:.1f},{y:.1f} {end:.1f},{y:.1f}" for x, end, y in zip(xs, [*xs[1:], xs[-1]], ys, strict=True)]
    return Plot(title, " ".join(steps), low, high, values[-1], seconds)
