"""Turns the columns of a `table` that its other columns determine into lookups."""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations, islice, product
from math import prod
from operator import itemgetter
from typing import NamedTuple

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module
from fzncc.ir.operation import Operation
from fzncc.ir.ops.access import LOOKUP, LOOKUP2D
from fzncc.ir.ops.extensional import TABLE, rows_within
from fzncc.ir.ops.linear import EQ
from fzncc.ir.ops.tables import once_per_table
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Var, domain_of
from fzncc.passes.analysis.graph import claimed, constraints
from fzncc.passes.editing import Rewrite, restrict

MOST_STEPS = 4
MOST_PAIRS = 256
MOST_KEYS = 3
MOST_KEY_CHOICES = 12
MOST_CELLS_PER_ROW = 32
"""A lookup has a cell for every combination of its keys, also for those that no row has."""


class _Function(NamedTuple):
    keys: tuple[int, ...]  # column numbers
    spans: list[range]  # of each key's values
    cells: dict[int, tuple[int, ...]]  # for each dependent column
    key_rows: tuple[int, ...] | None  # the allowed combinations, unless all are


def run(module: Module) -> None:
    tables = [s for s in constraints(module, TABLE) if s.role is Role.SOFT]
    pairings = {s: table for s in constraints(module, EQ) if len(s.inputs) == 3 and (table := _as_table(s))}
    if not tables and not pairings:
        return
    splitter = _Splitter(module)
    splitter.remove([table for table in tables if splitter.split(table)])
    splitter.remove([equation for equation, table in pairings.items() if splitter.split_pairing(table)])
    splitter.apply()


def _as_table(equation: Statement) -> Statement | None:
    """An equation such as `abs(x - y) = c`, whose third variable has few values, may pair each `x` with one `y`."""
    step, form = equation.hint, equation.args.form
    if not step or not step.domain.has_holes or step.domain.size > MOST_STEPS or step not in form.variables:
        return None
    (a, x), (b, y) = form.without(step).items()
    if x.domain.size > MOST_PAIRS:
        return None
    rows: list[int] = []
    for value, difference in product(x.domain, step.domain):
        other, remainder = divmod(-form.constant - a * value - form.coefficient_of(step) * difference, b)
        if not remainder and other in y.domain:
            rows += value, other, difference
    return equation.rewritten(TABLE, ((x, y, step), tuple(rows))) if rows else None


class _Splitter(Rewrite):
    def __init__(self, module: Module) -> None:
        super().__init__(module, Role.SOFT)
        self.annotated = set(module.annotated)
        self.taken: set[Term] = {*claimed(module)}
        self.keys: set[Term] = set()

    def split(self, table: Statement) -> bool:
        xs, rows = table.args.xs, table.args.rows
        if len(set(table.inputs)) < len(table.inputs):
            return False
        domains = tuple(map(domain_of, xs))
        for keys in islice(self._key_choices(xs), MOST_KEY_CHOICES):
            if function := _as_function(rows, domains, keys):
                self._write(table, function)
                return True
        return False

    def split_pairing(self, table: Statement) -> bool:
        xs, rows = table.args.xs, table.args.rows
        for key, other in ((0, 1), (1, 0)):
            is_free = xs[other] not in self.taken and xs[other] not in self.keys
            if is_free and (function := _as_function(rows, tuple(map(domain_of, xs)), (key,))):
                self._write(table, function)
                return True
        return False

    def _key_choices(self, xs: Sequence[Term]) -> Iterator[tuple[int, ...]]:
        """The variables that cannot be dependents, with the fewest and likeliest of the others."""
        columns = [at for at, x in enumerate(xs) if isinstance(x, Var)]
        given = [at for at in columns if xs[at] in self.taken]
        free = [at for at in columns if xs[at] not in self.taken]
        free.sort(key=lambda at: (xs[at] not in self.annotated, xs[at] not in self.keys))
        for extra in range(not given, min(len(free), MOST_KEYS + 1 - len(given))):
            for chosen in combinations(free, extra):
                yield tuple(sorted([*given, *chosen]))

    def _write(self, table: Statement, function: _Function) -> None:
        self.line, xs = table.line, table.args.xs
        keys, spans = tuple([xs[at] for at in function.keys]), function.spans
        self.keys.update(keys)
        if function.key_rows is not None and len(keys) == 1:
            restrict(keys[0], Domain.of(function.key_rows), table.line)
        elif function.key_rows is not None:
            self.statements.append(table.rewritten(TABLE, (keys, function.key_rows)))
        op: Operation
        indices: tuple[Term, ...]
        if len(keys) == 1:
            op, indices = LOOKUP, (keys[0], spans[0].start)
        else:
            weights = [prod(map(len, spans[at + 1 : -1])) for at in range(len(keys) - 1)]
            top = sum(weight * span.start for weight, span in zip(weights, spans, strict=False))
            row = self.term(Sum.of(zip(weights, keys, strict=False)))
            op, indices = LOOKUP2D, (row, keys[-1], top, spans[-1].start, len(spans[-1]))
        for column, cells in function.cells.items():
            self.state(xs[column], op, *indices, cells)
            self.taken.add(xs[column])


@once_per_table
def _as_function(rows: Sequence[int], domains: tuple[Domain, ...], keys: tuple[int, ...]) -> _Function | None:
    """If no two rows agree on the keys."""
    kept = rows_within(rows, domains)
    by_key = {tuple([row[at] for at in keys]): row for row in kept}
    size = prod(domains[at].high - domains[at].low + 1 for at in keys)
    if not kept or len(by_key) < len(kept) or size > MOST_CELLS_PER_ROW * len(kept):
        return None
    spans = [range(domains[at].low, domains[at].high + 1) for at in keys]
    filled = [by_key.get(key, kept[0]) for key in product(*spans)]
    dependents = [at for at, domain in enumerate(domains) if at not in keys and not domain.is_fixed]
    is_complete = len(kept) == prod(domains[at].size for at in keys)
    cells = {at: tuple(map(itemgetter(at), filled)) for at in dependents}
    return _Function(keys, spans, cells, None if is_complete else tuple(chain.from_iterable(by_key)))
