"""Takes out a permutation that only says in which order tasks run, and states that they do not overlap.

    all_different(job) /\\ forall(k)(end[job[k]] <= start[job[k + 1]])
    all_different(rank) /\\ forall(i, j)(rank[i] < rank[j] -> end[i] <= start[j])

The order follows from the starts when a solution is printed. Searched, it would have to follow each of their moves.
"""

from collections.abc import Iterator
from itertools import combinations

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.counting import ALL_DIFFERENT
from fzncc.ir.ops.linear import LE
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.ops.permutations import INVERT
from fzncc.ir.ops.recovery import RANKS
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Sum, Term, Terms, Type, Var
from fzncc.passes.analysis.conditions import conditions_of, range_of
from fzncc.passes.analysis.graph import computed
from fzncc.passes.analysis.meanings import literals_of
from fzncc.passes.editing import Rewrite
from fzncc.passes.routes.links import Links, Permutation, find_permutations
from fzncc.passes.schedules.dependents import Dependents, dependents_of
from fzncc.passes.schedules.position_chains import Chain
from fzncc.passes.simplify.tidying import drop_unread, take_out


def run(module: Module) -> None:
    permutations = [each for each in find_permutations(module) if _is_free(module, each)]
    rewrite, gone = Rewrite(module, Role.SOFT), set[Var]()
    for permutation in permutations:
        order, rewrite.line = permutation.links, permutation.statement.line
        dependents = dependents_of(module, permutation)
        if dependents is None or not dependents.constraints:
            continue
        if any(each.touches(gone) for each in dependents.sources + dependents.constraints):
            continue
        is_chain = dependents.constraints[0].op is LE
        starts = Chain(rewrite, order, dependents).restate() if is_chain else _from_pairs(rewrite, order, dependents)
        if starts:
            recovers = _recovering(module, order, starts, is_chain)
            rewrite.remove([permutation.statement, *dependents.sources, *dependents.constraints])
            module.recovers += [each.with_role(Role.RECOVER) for each in reversed(dependents.definitions.values())]
            module.recovers += recovers
            gone.update(dependents.definitions, *[each.outputs for each in recovers])
    if gone:
        rewrite.apply()
        take_out(module, gone)
        drop_unread(module)


def _is_free(module: Module, permutation: Permutation) -> bool:
    statement, order = permutation
    is_plain = statement.op is ALL_DIFFERENT and statement.role is Role.SOFT and len(order.free_nodes) == len(order)
    is_open = is_plain and all(var.domain.size == len(order) for var in statement.inputs)
    return is_open and computed(module).isdisjoint(statement.inputs) and set(module.searched).isdisjoint(order.terms)


def _from_pairs(rewrite: Rewrite, ranks: Links, dependents: Dependents) -> Terms:
    """The starts by task, once the disjunctions are stated. A lower rank must mean a strictly earlier start."""
    if dependents.maxima:
        return ()
    start_of: dict[Term, Var] = {}
    lags: dict[tuple[Term, Term], int] = {}
    for clause in dependents.constraints:
        found = next(_ordered_pair(rewrite.module, clause, ranks), None)
        if found is None:
            return ()
        pair, times, lag = found
        lags[pair] = max(lag, lags.get(pair, lag))
        if any(start_of.setdefault(rank, time) is not time for rank, time in zip(pair, times, strict=True)):
            return ()
    starts = tuple(start_of.values())
    is_apart = dependents.definitions.keys().isdisjoint(starts) and start_of.keys().isdisjoint(starts)
    if len(lags) < len(ranks) * (len(ranks) - 1) or min(lags.values()) <= 0 or not is_apart:
        return ()
    rewrite.line = dependents.constraints[0].line
    for pair in combinations(ranks.terms, 2):
        orders = [Sum.of([(1, start_of[a]), (-1, start_of[b])], lags[a, b]) for a, b in (pair, pair[::-1])]
        rewrite.require(CLAUSE, Literals(tuple([rewrite.value(LE, order) for order in orders])))
    return tuple([start_of[rank] for rank in ranks.terms])


def _ordered_pair(
    module: Module, clause: Statement, ranks: Links
) -> Iterator[tuple[tuple[Term, Term], tuple[Var, Var], int]]:
    """Two ranks, their starts, and by how much the first start precedes the other if its rank is the lower."""
    conditions = [conditions_of(module).of(literal) for literal in literals_of(clause)]
    if len(conditions) != 2 or any(len(condition.subject) != 2 for condition in conditions):
        return
    for excuse, demand in (conditions, conditions[::-1]):
        if set(excuse.subject) <= set(ranks.terms):
            unexcused = range_of(excuse.subject) - excuse.values - Domain.between(0, 0)
            farthest = len(ranks) - 1
            if (
                unexcused in (Domain.between(-farthest, -1), Domain.between(1, farthest))
                and not demand.values.has_holes
            ):
                lower, higher = excuse.subject[:: -1 if unexcused.low > 0 else 1]
                one, other = demand.subject
                possible = range_of(demand.subject)
                if demand.values.low <= possible.low:
                    yield (lower, higher), (one, other), -demand.values.high
                elif demand.values.high >= possible.high:
                    yield (lower, higher), (other, one), demand.values.low


def _recovering(module: Module, order: Links, starts: Terms, is_by_position: bool) -> list[Statement]:
    """Last to first, as the module keeps them."""
    if not is_by_position:
        return [Statement(RANKS, (starts, order.first), order.terms, Role.RECOVER)]
    ranks = tuple([module.fresh("rank", Type.INT, Domain.between(0, len(order) - 1)) for _ in starts])
    return [
        Statement(INVERT, (ranks, order.first, 0), order.terms, Role.RECOVER),
        Statement(RANKS, (starts, 0), ranks, Role.RECOVER),
    ]
