"""Finds an `inverse` that is written out, as `x[i] = j <-> y[j] = i` or as `x[y[j]] = j`."""

from collections.abc import Iterator
from typing import NamedTuple

from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.linear import EQ
from fzncc.ir.ops.permutations import INVERSE
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Term, Var
from fzncc.passes.analysis.graph import shared_truths
from fzncc.passes.analysis.meanings import values_passing
from fzncc.passes.editing import without

Found = Iterator[tuple[Statement, list[Statement]]]
"""Each inverse, with the statements that it makes needless."""


class _Link(NamedTuple):
    """A variable has some value exactly if `other` has `value`."""

    other: Var
    value: int
    test: Statement  # of the first variable


def run(module: Module) -> None:
    if found := [*_from_elements(module), *_from_links(_links(module))]:
        needless = {statement for _, statements in found for statement in statements}
        module.statements = without(module.statements, needless) + [inverse for inverse, _ in found]


def _from_elements(module: Module) -> Found:
    """If n cells hold n different values, each stands in one place."""
    arrays: dict[tuple[int, tuple[Term, ...]], dict[int, Statement]] = {}
    for statement in module.with_op(ELEMENT):
        if not statement.outputs:
            arrays.setdefault((statement.args.first, statement.args.cells), {})[statement.results[0]] = statement
    for (first, cells), elements in arrays.items():
        places: dict[int, Term] = {cell: at for at, cell in enumerate(cells, first) if not isinstance(cell, Var)}
        places |= {value: element.args.index for value, element in elements.items()}
        if len(places) == len(cells) == max(places) - min(places) + 1:
            ys = tuple([places[value] for value in sorted(places)])
            statements = list(elements.values())
            yield statements[0].rewritten(INVERSE, (cells, ys, first, min(places)), (1,)), statements


def _links(module: Module) -> dict[Var, dict[int, _Link]]:
    links: dict[Var, dict[int, _Link]] = {}
    for tests in shared_truths(module).values():
        passing = [(test, values) for test in tests if test.op is EQ and (values := values_passing(test))]
        if len(passing) == 2:
            for (test, values), (other, other_values) in (passing, passing[::-1]):
                links.setdefault(test.inputs[0], {})[values.low] = _Link(other.inputs[0], other_values.low, test)
    return links


def _from_links(links: dict[Var, dict[int, _Link]]) -> Found:
    seen: set[Var] = set()
    for start in links:
        if start in seen:
            continue
        side_of, members = {start: 0}, [start]
        for var in members:  # grows as it is walked
            for link in links[var].values():
                if link.other not in side_of and link.other not in seen:
                    side_of[link.other] = 1 - side_of[var]
                    members.append(link.other)
        seen.update(members)
        xs, ys = ({next(iter(links[v].values())).value: v for v in members if side_of[v] == side} for side in (0, 1))
        if len(xs) + len(ys) == len(members) and _mirrors(xs, ys, links) and _mirrors(ys, xs, links):
            tests = [link.test for y in ys.values() for link in links[y].values()]
            if len(xs) == len(ys) and (args := _padded(xs, ys)):
                yield Statement(INVERSE, args, line=tests[0].line), tests


def _mirrors(xs: dict[int, Var], ys: dict[int, Var], links: dict[Var, dict[int, _Link]]) -> bool:
    return all(
        len(links[x]) == x.domain.size and all(link[:2] == (ys.get(j), i) for j, link in links[x].items())
        for i, x in xs.items()
    )


def _padded(xs: dict[int, Var], ys: dict[int, Var]) -> tuple[tuple[Term, ...], tuple[Term, ...], int, int] | None:
    """The pairs that were fixed have left gaps. Any pairing of those will do."""
    length = 1 + max(max(xs) - min(xs), max(ys) - min(ys))
    if length > 2 * len(xs):
        return None
    rows, columns = (range(min(side), min(side) + length) for side in (xs, ys))
    gaps = list(zip([i for i in rows if i not in xs], [j for j in columns if j not in ys], strict=True))
    forward: dict[int, Term] = {**xs, **dict(gaps)}
    backward: dict[int, Term] = {**ys, **{j: i for i, j in gaps}}
    return tuple([forward[i] for i in rows]), tuple([backward[j] for j in columns]), rows.start, columns.start
