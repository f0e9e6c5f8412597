"""Rewrites a sum over the pairs of a permutation as a shorter one over the pairs of its inverse.

With a rank for each city, a tour's length is `sum(a, b)(d[a, b] * (rank[b] = rank[a] + 1))`. With the city at each rank
it is `sum(k)(d[city[k], city[k + 1]])`: a term for each leg, and not for each two cities.
"""

from collections.abc import Hashable

import numpy as np

from fzncc.ir.domain import EMPTY, Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.access import LOOKUP, LOOKUP2D
from fzncc.ir.ops.counting import ALL_DIFFERENT
from fzncc.ir.ops.linear import EQ, LE, LINEAR
from fzncc.ir.ops.permutations import INVERSE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Ints, Sum, Term, Terms, Type, Var
from fzncc.passes.analysis.affine import affine_forms
from fzncc.passes.analysis.functions import Functions
from fzncc.passes.analysis.tabulation import LARGEST, Table, Tabulation
from fzncc.passes.editing import Rewrite, stand_in
from fzncc.passes.routes.links import Links, Permutation, find_permutations
from fzncc.passes.simplify.tidying import apply_and_tidy

GAIN = 2  # times fewer terms that the new sum must have
MOST_SHAPES = 16  # of terms that differ in more than their variables and their weights


def run(module: Module) -> None:
    permutations = [each for each in find_permutations(module) if each.statement.op is ALL_DIFFERENT]
    sums = module.with_op(EQ, LE, LINEAR) if permutations else []
    longest = max([len(statement.inputs) for statement in sums], default=0)
    for permutation in permutations:
        fewest = GAIN * len(permutation.links)
        if longest >= fewest and permutation.statement.role is Role.SOFT:
            candidates = [each for each in module.with_op(EQ, LE, LINEAR) if len(each.inputs) >= fewest]
            _Transposer(module, permutation).rewrite([each for each in candidates if each.role is Role.SOFT])


class _Transposer(Rewrite):
    def __init__(self, module: Module, permutation: Permutation) -> None:
        super().__init__(module, Role.SOFT)
        self.permutation, self.ranks = permutation, permutation.links
        self.item_of = {rank: item for item, rank in enumerate(self.ranks.terms) if isinstance(rank, Var)}
        self.functions = Functions(module, self.item_of, most_roots=2)
        self.items: Terms = ()  # at each rank, once a sum needs them
        self._stand_ins: dict[Hashable, Var] = {}

    def rewrite(self, sums: list[Statement]) -> None:
        for statement in sums:
            self.line = statement.line
            if shorter := self._transposed(self._without_multiples(statement.args.form)):
                self.replace(statement, statement.rewritten(statement.op, (shorter,)))
        apply_and_tidy(self)

    def _without_multiples(self, form: Sum) -> Sum:
        """`d * flag` may have a variable of its own, which would be a shape of its own for each `d`."""
        terms: list[tuple[int, Term]] = []
        for weight, var in form.items():
            inner = affine_forms(self.module).of(var)
            if len(inner.variables) == 1 and inner.variables[0] in self.functions.roots_of:
                terms += [(weight * inner.coefficients[0], inner.variables[0]), (weight, inner.constant)]
            else:
                terms.append((weight, var))
        return Sum.of(terms, form.constant)

    def _transposed(self, form: Sum) -> Sum | None:
        size, roots_of = len(self.ranks), self.functions.roots_of
        pair_terms = [(c, var) for c, var in form.items() if len(roots_of.get(var, ())) == 2]
        shapes = self._by_shape(pair_terms) if len(pair_terms) >= GAIN * size else None
        if not shapes or sum(abs(c) for c, _ in pair_terms) * max(int(abs(t).max()) for t, _ in shapes) > LARGEST:
            return None
        # At two ranks k < l, each shape counts with its weights as they are, and with them transposed.
        factors = np.array([side for table, _ in shapes for side in (table, table.T)])
        weights = np.array([side for _, by_items in shapes for side in (by_items, by_items.T)])
        pairs = np.argwhere(np.triu(factors.any(axis=0), 1))
        single_terms = [(c, var) for c, var in form.items() if len(roots_of.get(var, ())) == 1]
        singles = self._by_item_and_rank(single_terms) if GAIN * len(pairs) <= len(pair_terms) else None
        if singles is None:
            return None
        items, tables = self._inverse(), dict[bytes, Ints]()
        terms: list[tuple[int, Term]] = [(c, var) for c, var in form.items() if var not in roots_of]
        for one, other in pairs.tolist():
            mix = factors[:, one, other]
            if mix.tobytes() not in tables:
                tables[mix.tobytes()] = tuple(np.tensordot(mix, weights, 1).ravel().tolist())
            terms.append((1, self.value(LOOKUP2D, items[one], items[other], 0, 0, size, tables[mix.tobytes()])))
        for rank in np.flatnonzero(singles.any(axis=0)).tolist():
            terms.append((1, self.value(LOOKUP, items[rank], 0, tuple(singles[:, rank].tolist()))))
        return Sum.of(terms, form.constant)

    def _by_shape(self, terms: list[tuple[int, Var]]) -> list[tuple[Table, Table]] | None:
        """For each shape of term: its values by the two ranks, and its weights by the two items."""
        size, values = len(self.ranks), np.arange(len(self.ranks)) + self.ranks.first
        shapes: dict[Var, tuple[Table, Table]] = {}
        for weight, var in terms:
            one, other = self.functions.roots_of[var]
            shape = self._shape(var, {one: self._stand_in(0), other: self._stand_in(1)})
            if shape not in shapes:
                given = {one: values[:, None], other: values}
                table = Tabulation(self.functions.definitions, given).of(Sum((1,), (var,)))
                if table is None or len(shapes) == MOST_SHAPES or abs(weight) > LARGEST:
                    return None
                shapes[shape] = np.broadcast_to(table, (size, size)), np.zeros((size, size), np.int64)
            shapes[shape][1][self.item_of[one], self.item_of[other]] += max(-LARGEST, min(weight, LARGEST))
        return list(shapes.values())

    def _shape(self, var: Var, known: dict[Var, Var]) -> Var:
        """One stand-in for all the variables that are computed from their roots in the same way."""
        if var not in known:
            definition = self.functions.definitions[var]
            general = definition.substituted({source: self._shape(source, known) for source in definition.inputs})
            args = [id(arg) if isinstance(arg, tuple) and len(arg) > MOST_SHAPES else arg for arg in general.args]
            known[var] = self._stand_in((general.op, *args) if len(general.inputs) <= MOST_SHAPES else var)
        return known[var]

    def _stand_in(self, key: Hashable) -> Var:
        return self._stand_ins.setdefault(key, Var("shape", Type.INT, EMPTY))

    def _by_item_and_rank(self, terms: list[tuple[int, Var]]) -> Table | None:
        values = np.arange(len(self.ranks)) + self.ranks.first
        tabulation = Tabulation(self.functions.definitions, dict.fromkeys(self.item_of, values))
        total = np.zeros((len(self.ranks),) * 2, np.int64)
        for weight, var in terms:
            if (table := tabulation.of(Sum((weight,), (var,)))) is None:
                return None
            total[self.item_of[self.functions.roots_of[var][0]]] += table
        return total

    def _inverse(self) -> Terms:
        if not self.items:
            module, ranks = self.module, self.ranks
            items = [module.fresh("item", Type.INT, _items_at(ranks, rank)) for rank in range(len(ranks))]
            self.items = tuple(items)
            self.require(INVERSE, self.items, ranks.terms, ranks.first, 0)
            self.remove([self.permutation.statement])
            module.searched += items
            stand_in(module, dict.fromkeys(items, tuple(self.item_of)))
            for rank, item in self.item_of.items():
                if rank in module.start and item in items[module.start[rank] - ranks.first].domain:
                    module.start[items[module.start[rank] - ranks.first]] = item
        return self.items


def _items_at(ranks: Links, rank: int) -> Domain:
    """Any domain will do where no item can have the rank, since the `inverse` then has no solution."""
    return Domain.of(np.flatnonzero(ranks.allowed[:, rank]).tolist() or [0])
