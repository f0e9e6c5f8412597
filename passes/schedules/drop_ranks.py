"""Takes out a permutation that only says in which order tasks run, and states that they do not overlap.

    all_different(job) /\\ forall(k)(end[job[k]] <= start[job[k + 1]])
    all_different(rank) /\\ forall(i, j)(rank[i] < rank[j] -> end[i] <= start[j])

The order follows from the starts when a solution is printed. Searched, it would have to follow each of their moves.
"""

from collections.abc import Iterator
from functools import cache
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module, Remark
from fzncc.ir.ops.access import ELEMENT, ELEMENT2D
from fzncc.ir.ops.counting import ALL_DIFFERENT
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.ops.packing import DISJUNCTIVE
from fzncc.ir.ops.permutations import INVERT
from fzncc.ir.ops.recovery import RANKS
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Sum, Term, Terms, Type, Var
from fzncc.passes.analysis.affine import AffineForms, affine_forms
from fzncc.passes.analysis.conditions import conditions_of, range_of
from fzncc.passes.analysis.forms import plus
from fzncc.passes.analysis.functions import Functions
from fzncc.passes.analysis.graph import computed, is_unconstrained
from fzncc.passes.analysis.meanings import literals_of
from fzncc.passes.analysis.tabulation import Tabulation
from fzncc.passes.editing import Rewrite
from fzncc.passes.routes.links import Links, Permutation, find_permutations
from fzncc.passes.simplify.tidying import drop_unread, take_out

MOST_DEPENDENTS = 8  # statements for each two tasks; a permutation with more has other uses


class Dependents(NamedTuple):
    """All that reads a permutation, directly or through definitions."""

    definitions: dict[Var, Statement]  # each after those that it reads, and solved for its variable
    sources: list[Statement]  # the same, as the module has them
    constraints: list[Statement]


def run(module: Module) -> None:
    permutations = [each for each in find_permutations(module) if _is_free(module, each)]
    rewrite, gone = Rewrite(module, Role.SOFT), set[Var]()
    for permutation in permutations:
        order, rewrite.line = permutation.links, permutation.statement.line
        dependents = _dependents(module, permutation)
        if dependents is None or not dependents.constraints or any(each.touches(gone) for each in dependents.sources):
            continue
        is_chain = dependents.constraints[0].op is LE
        starts = _from_chain(rewrite, order, dependents) if is_chain else _from_pairs(rewrite, order, dependents)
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


def _dependents(module: Module, permutation: Permutation) -> Dependents | None:
    """None if the objective or a domain is among them, or anything but inequalities and clauses."""
    found = Dependents({}, [], [])
    reached, seen = list(permutation.statement.inputs), {permutation.statement}
    for var in reached:  # grows as it is walked
        if var is module.objective or len(seen) > MOST_DEPENDENTS * len(permutation.links) ** 2:
            return None
        for statement in [each for each in module.uses(var) if each not in seen]:
            seen.add(statement)
            defined = statement.outputs[0] if statement.outputs else statement.hint if statement.op is EQ else None
            if statement.must_hold and statement.op in (LE, CLAUSE):
                found.constraints.append(statement)
                continue
            if defined is None or defined in found.definitions or defined not in statement.op.definable(statement):
                return None
            definition = found.definitions[defined] = statement.op.solved_for(statement, defined)[0]
            if defined is var or len(definition.results) > 1 or not is_unconstrained(definition):
                return None
            found.sources.append(statement)
            reached.append(defined)
    places = {var: place for place, var in enumerate(found.definitions)}
    is_ordered = all(places.get(x, -1) < places[var] for var, each in found.definitions.items() for x in each.inputs)
    return found if is_ordered and len({each.op for each in found.constraints}) <= 1 else None


def _from_chain(rewrite: Rewrite, order: Links, dependents: Dependents) -> Terms:
    """The starts by task, once the `disjunctive` is stated. Each position must end before the next one starts."""
    reader = _PositionReader(rewrite.module, order, dependents)
    links = [reader.sides(inequality.args.form) for inequality in dependents.constraints]
    if None in links or not {link[0] for link in links if link} >= set(pairwise(range(len(order)))):
        return ()
    tasks = [_tasks(link[1], link[2]) for link in links if link]
    if not tasks[0] or any(one != other for one, other in pairwise(tasks)):
        text = "this order is nearly that of tasks on a machine, but a task does not always take the same positive time"
        rewrite.module.note(Remark(dependents.constraints[0].line, text, advice="Write `disjunctive` on the starts."))
        return ()
    starts = tuple([rewrite.term(start) for start, _ in tasks[0]])
    rewrite.require(DISJUNCTIVE, starts, tuple([duration for _, duration in tasks[0]]), (1,) * len(starts), 1)
    return starts


def _tasks(ends: list[Sum], negated_starts: list[Sum]) -> list[tuple[Sum, int]]:
    spans = [plus(end, start) for end, start in zip(ends, negated_starts, strict=True)]
    if any(span.variables or span.constant <= 0 for span in spans):
        return []
    return [(start.scaled(-1), span.constant) for start, span in zip(negated_starts, spans, strict=True)]


class _PositionReader:
    """What a variable that belongs to one position is, for each task that may stand there."""

    def __init__(self, module: Module, order: Links, dependents: Dependents) -> None:
        self.order, self.definitions = order, dependents.definitions
        self.affine: AffineForms = affine_forms(module)
        roots = [term for term in order.terms if isinstance(term, Var)]
        self.functions = Functions(module, roots, most_roots=1)
        values = np.arange(len(order)) + order.first
        self.tabulation = Tabulation(self.functions.definitions, dict.fromkeys(roots, values))
        self._by_task = cache(self._read_by_task)
        self.position_of = {root: position for position, root in enumerate(roots)}

    def sides(self, form: Sum) -> tuple[tuple[int, int], list[Sum], list[Sum]] | None:
        """Of a form over two positions: these, and by task what the earlier and the later add."""
        sides: dict[int, list[Sum]] = {}
        form = self.affine.expand(form)
        for weight, var in form.items():
            found = self._by_task(var)
            if found is None:
                return None
            position, terms = found
            before = sides.get(position, [Sum((), ())] * len(terms))
            sides[position] = [plus(total, term.scaled(weight)) for total, term in zip(before, terms, strict=True)]
        if len(sides) != 2:
            return None
        earlier, later = sorted(sides)
        return (earlier, later), [total.shifted(form.constant) for total in sides[earlier]], sides[later]

    def _read_by_task(self, var: Var) -> tuple[int, list[Sum]] | None:
        if var in self.functions.roots_of:
            position, values = self._values(Sum((1,), (var,)))
            return (position, [Sum((), (), value) for value in values]) if values else None
        element = self.definitions.get(var)
        if element is None or element.op not in (ELEMENT, ELEMENT2D):
            return None
        args = element.args
        if element.op is ELEMENT:
            place = Sum.of([(1, args.index)], -args.first)
        else:
            place = Sum.of([(args.width, args.row), (1, args.column)], -args.top * args.width - args.left)
        position, places = self._values(place)
        cells: list[Term] = [args.cells[place] for place in places]
        if not cells or any(cell in self.definitions or cell in self.position_of for cell in cells):
            return None
        return position, list(map(self.affine.of, cells))

    def _values(self, form: Sum) -> tuple[int, list[int]]:
        roots = {self.functions.roots_of.get(var, ()) for var in form.variables}
        table = self.tabulation.of(form) if len(roots) == 1 and () not in roots else None
        return (0, []) if table is None else (self.position_of[roots.pop()[0]], table.tolist())


def _from_pairs(rewrite: Rewrite, ranks: Links, dependents: Dependents) -> Terms:
    """The starts by task, once the disjunctions are stated. A lower rank must mean a strictly earlier start."""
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
