"""Witnesses for the constraints that limit how often a value is taken."""

from collections.abc import Sequence

from fzncc.ir.domain import Domain
from fzncc.ir.implicit.matching import Matching
from fzncc.ir.implicit.pairing import is_pairing, pairing_witness
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Term, Var, domain_of


def _named(terms: Sequence[Term], values: dict[int, int]) -> dict[Var, int]:
    return {term: values[position] for position, term in enumerate(terms) if isinstance(term, Var)}


def all_different_witness(statement: Statement) -> dict[Var, int] | None:
    xs, exempt = statement.args.xs, statement.args.exempt
    matching = Matching([domain_of(x) for x in xs])
    matching.extend(lambda value: len(xs) if value in exempt else 1)
    return _named(xs, matching.values) if matching.is_complete else None


def inverse_witness(statement: Statement) -> dict[Var, int] | None:
    if is_pairing(statement):
        return pairing_witness(statement)
    args = statement.args
    xs, ys, first_x, first_y = args.xs, args.ys, args.first_x, args.first_y
    if len(xs) != len(ys):
        return None
    positions = Domain.between(first_x, first_x + len(xs) - 1)
    refusals: list[list[int]] = [[] for _ in xs]  # for each x, the values whose y cannot point back
    for value, y in enumerate(ys, first_y):
        for position in positions - domain_of(y):
            refusals[position - first_x].append(value)
    values = Domain.between(first_y, first_y + len(ys) - 1)
    matching = Matching([(domain_of(x) & values) - Domain.of(refused) for x, refused in zip(xs, refusals, strict=True)])
    matching.extend(lambda value: 1)
    if not matching.is_complete:
        return None
    backwards = {value - first_y: first_x + position for position, value in matching.values.items()}
    return _named(xs, matching.values) | _named(ys, backwards)


def cardinality_witness(statement: Statement) -> dict[Var, int] | None:
    """For `loads` with unit weights. Its results' domains are the bounds on the counts."""
    xs, weights, bins = statement.args.xs, statement.args.weights, statement.args.bins
    counts = {value: domain_of(result) for value, result in zip(bins, statement.results, strict=True)}
    if any(weight != 1 for weight in weights) or any(count.has_holes for count in counts.values()):
        return None
    matching = Matching([domain_of(x) for x in xs])
    matching.extend(lambda value: counts[value].low, among=Domain.of(bins))
    matching.extend(lambda value: counts[value].high if value in counts else len(xs))
    loads = [len(matching.holders.get(value, ())) for value in bins]
    if not matching.is_complete or any(load not in count for load, count in zip(loads, counts.values(), strict=True)):
        return None
    return _named(xs, matching.values) | _named(statement.results, dict(enumerate(loads)))
