"""Replaces the four ways for each two boxes to be apart by one `diffn`.

    x[a] + w[a] <= x[b] \\/ x[b] + w[b] <= x[a] \\/ y[a] + h[a] <= y[b] \\/ y[b] + h[b] <= y[a]

A way that the bounds rule out may be missing, as for two boxes that are too wide to stand side by side. A box
that spans the whole strip has only the two ways along it.
"""

from collections import Counter
from itertools import combinations, permutations
from typing import NamedTuple

from fzncc.ir.module import Module
from fzncc.ir.ops.linear import LE
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.ops.packing import DIFFN
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Var
from fzncc.passes.analysis.affine import AffineForms, affine_forms
from fzncc.passes.analysis.forms import negation
from fzncc.passes.analysis.graph import constraints
from fzncc.passes.editing import Rewrite

FEWEST_BOXES = 4


class Way(NamedTuple):
    """`first + size <= second`"""

    first: Var
    size: Sum
    second: Var


class Apart(NamedTuple):
    """One of the ways holds."""

    ways: frozenset[Way]
    source: Statement


class Bar(NamedTuple):
    """A box that no other can stand beside, so that it has only one coordinate."""

    position: Var
    size: Sum
    sources: list[Statement]


def run(module: Module) -> None:
    definer = {each.outputs[0]: each for each in module.with_op(LE) if each.is_definition}
    if not definer:
        return
    comparisons = set(definer)
    clauses = [each for each in constraints(module, CLAUSE) if comparisons.issuperset(each.inputs)]
    clauses = [each for each in clauses if 2 <= len(each.inputs) <= 4]
    if sum(len(each.inputs) == 4 for each in clauses) < FEWEST_BOXES:
        return
    forms = affine_forms(module)
    aparts = [apart for each in clauses if (apart := _apart(each, definer, forms))]
    rewrite = Rewrite(module, Role.DEF)
    for boxes, sizes in _layouts([apart for apart in aparts if len(apart.ways) == 4]):
        _gather(rewrite, boxes, sizes, aparts)
    rewrite.apply()


def _apart(clause: Statement, definer: dict[Var, Statement], forms: AffineForms) -> Apart | None:
    literals = clause.args.literals
    at_most_zero = [definer[var].args.form for var in literals.positive]
    at_most_zero += [negation(definer[var].args.form) for var in literals.negative]
    ways = [_way(forms.expand(form)) for form in at_most_zero]
    return Apart(frozenset(filter(None, ways)), clause) if all(ways) else None


def _way(form: Sum) -> Way | None:
    """Of several variables with the same sign, the one with the widest domain is taken for the position."""
    ends = [[var for weight, var in form.items() if weight == sign] for sign in (1, -1)]
    if not all(ends):
        return None
    first, second = (max(end, key=lambda var: var.domain.size) for end in ends)
    return Way(first, form.without(first).without(second), second)


def _layouts(aparts: list[Apart]) -> list[tuple[list[tuple[Var, Var]], dict[Var, Sum]]]:
    """For each set of boxes, their corners and the size that goes with each coordinate."""
    rivals: dict[Var, dict[Var, None]] = {}  # on the same axis
    company: dict[Var, Counter[Var]] = {}  # in the same clause, on the other axis
    sizes: dict[Var, Sum] = {}
    for apart in aparts:
        ways = sorted(apart.ways, key=lambda way: way.first.name)
        for way in ways:
            sizes.setdefault(way.first, way.size)
            rivals.setdefault(way.first, {})[way.second] = None
            others = [other.first for other in ways if other.first not in (way.first, way.second)]
            company.setdefault(way.first, Counter()).update(others)
    layouts = []
    placed: set[Var] = set()
    for seed in rivals:
        axis = [] if seed in placed else [seed]
        placed.add(seed)
        for var in axis:  # which grows
            axis += [rival for rival in rivals.get(var, ()) if rival not in placed]
            placed.update(rivals.get(var, ()))
        # A box's other coordinate is in all of its clauses.
        boxes = [(x, company[x].most_common(1)[0][0]) for x in axis if company.get(x)]
        placed.update([y for _, y in boxes])
        if len({var for box in boxes for var in box}) == 2 * len(boxes) >= 2 * FEWEST_BOXES:
            layouts.append((boxes, sizes))
    return layouts


def _gather(rewrite: Rewrite, boxes: list[tuple[Var, Var]], sizes: dict[Var, Sum], aparts: list[Apart]) -> None:
    """Only if a clause keeps each two boxes apart, in no other way than `diffn` allows."""
    if any(sizes[var].bounds()[0] < 0 for box in boxes for var in box):
        return
    box_of = {var: box for box in boxes for var in box}
    found: dict[frozenset[tuple[Var, Var]], list[Apart]] = {}
    for apart in aparts:
        way = next(iter(apart.ways))
        if way.first in box_of and way.second in box_of:
            found.setdefault(frozenset([box_of[way.first], box_of[way.second]]), []).append(apart)
    replaced = []
    for pair in combinations(boxes, 2):
        allowed = {Way(a[axis], sizes[a[axis]], b[axis]) for a, b in permutations(pair) for axis in (0, 1)}
        stated = [apart for apart in found.get(frozenset(pair), ()) if apart.ways <= allowed]
        if not stated and not any(_slack(way)[0] >= 0 for way in allowed):
            return
        replaced += [apart.source for apart in stated if all(_slack(way)[1] < 0 for way in allowed - apart.ways)]
    if replaced:
        rewrite.line = replaced[0].line
        corners: list[list[Term]] = [[box[axis] for box in boxes] for axis in (0, 1)]
        lengths = [[rewrite.term(sizes[box[axis]]) for box in boxes] for axis in (0, 1)]
        for along, across in ((1, 0), (0, 1)):
            bars = _bars({box[along]: sizes[box[along]] for box in boxes}, aparts)
            if bars and all(sizes[box[across]].bounds()[0] > 0 for box in boxes):
                first = min(box[across].domain.low for box in boxes)
                end = max(box[across].domain.high + sizes[box[across]].bounds()[1] for box in boxes)
                corners[along] += [bar.position for bar in bars]
                lengths[along] += [rewrite.term(bar.size) for bar in bars]
                corners[across] += [first] * len(bars)
                lengths[across] += [end - first] * len(bars)
                replaced += [source for bar in bars for source in bar.sources]
                break
        rewrite.require(DIFFN, *map(tuple, corners), *map(tuple, lengths), 1)
        rewrite.remove(replaced)


def _bars(sizes: dict[Var, Sum], aparts: list[Apart]) -> list[Bar]:
    """`sizes` has the boxes' coordinates on one axis. A bar is before or after each of them, and each other bar."""
    sizes, bars = dict(sizes), []
    either_way = {apart.ways: apart.source for apart in aparts if len(apart.ways) == 2}
    some_box = next(iter(sizes))
    for way in [way for ways in either_way for way in ways if way.second is some_box]:
        if way.first in sizes or way.size.bounds()[0] < 0:
            continue
        wanted = [frozenset([way._replace(second=var), Way(var, size, way.first)]) for var, size in sizes.items()]
        if all(ways in either_way for ways in wanted):
            sizes[way.first] = way.size
            bars.append(Bar(way.first, way.size, [either_way[ways] for ways in wanted]))
    return bars


def _slack(way: Way) -> tuple[int, int]:
    """The least and the greatest value of `second - first - size`."""
    least, most = way.size.bounds()
    first, second = way.first.domain, way.second.domain
    return second.low - first.high - most, second.high - first.low - least
