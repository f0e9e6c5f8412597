"""Describes each `diffn` whose corners are decisions to the strategy that packs boxes.

A box's size may depend on one decision with few values, such as whether it is turned, or whether it is there at all.
"""

from fzncc.ir.module import Module, Remark
from fzncc.ir.ops.boxes import BOXES
from fzncc.ir.ops.linear import LE
from fzncc.ir.ops.packing import DIFFN
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Term, Var, domain_of
from fzncc.passes.analysis.graph import constraints, definers
from fzncc.passes.analysis.sources import decisions_behind

FEWEST_BOXES = 4
MOST_SHAPES = 32  # of one box, since the strategy compares them all for each gap


def run(module: Module) -> None:
    found = [_describe(module, each) for each in constraints(module, DIFFN) if len(each.args.xs) >= FEWEST_BOXES]
    module.statements += filter(None, found)


def _describe(module: Module, diffn: Statement) -> Statement | None:
    args, definer = diffn.args, definers(module)
    corners = [term for term in args.xs + args.ys if isinstance(term, Var)]
    if not corners or len(set(corners)) < len(corners) or not definer.keys().isdisjoint(corners):
        return None
    choices: list[Term] = []
    for size in zip(args.widths, args.heights, strict=True):
        sources = decisions_behind(definer, size)
        if len(sources) > 1 or (sources and sources[0].domain.size > MOST_SHAPES):
            text = "these boxes get no packing moves, since the size of one has too many possible values"
            advice = "Let one variable choose each box's shape, and look its width and height up."
            module.note(Remark(diffn.line, text, advice=advice * (len(sources) > 1)))
            return None
        choices.append(sources[0] if sources else 0)
    own = corners + [choice for choice in choices if isinstance(choice, Var)]
    if len(set(own)) < len(own) or min(domain_of(size).low for size in args.widths + args.heights) < 0:
        return None
    read = decisions_behind(definer, (module.objective,))
    edges = [var for var in read if var not in set(own) and _is_pressed(module, var)]
    bounds = tuple([var for bound in module.uses_of_any(edges) if bound.op is LE for var in bound.inputs])
    pressed = {*read, *decisions_behind(definer, bounds)}
    across, up = (int(2 * len(pressed.intersection(axis)) > len(axis)) for axis in (args.xs, args.ys))
    operands = BOXES.Operands(args.xs, args.ys, args.widths, args.heights, tuple(choices), across, up, tuple(edges))
    return Statement(BOXES, operands, role=Role.STRUCTURE, line=diffn.line)


def _is_pressed(module: Module, var: Var) -> bool:
    """Must it be at least several other things?"""
    floors = [each for each in module.uses(var) if each.op is LE and each.args.form.coefficient_of(var) < 0]
    return sum(each.must_hold for each in floors) >= FEWEST_BOXES - 1
