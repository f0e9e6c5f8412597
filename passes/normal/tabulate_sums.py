"""Replaces the terms of a sum that test one variable, or the same two, by one lookup.

`sum(v)(cost[v] * (x = v))` is `cost[x]`, and `sum(v)(v * (x = v))` is `x` itself.
"""

import numpy as np

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.access import LOOKUP, LOOKUP2D
from fzncc.ir.ops.linear import EQ, LE, LINEAR, NE
from fzncc.ir.ops.logic import AND
from fzncc.ir.statement import Role, Statement, has_any
from fzncc.ir.terms import Ints, Literals, Sum, Term, Var
from fzncc.passes.analysis.conditions import Conditions, Subject, conditions_of
from fzncc.passes.analysis.meanings import meanings_of
from fzncc.passes.analysis.tabulation import LARGEST, Table
from fzncc.passes.analysis.tested_sums import tested_sum
from fzncc.passes.editing import Rewrite
from fzncc.passes.simplify.tidying import apply_and_tidy

FEWEST_TERMS = 3  # for one lookup, unless they cover the domain
CELLS_PER_TERM = 4  # of a lookup by one variable; with more, the few tests are cheaper
PAIRS_PER_TERM = 32  # of a lookup by two

Terms = list[tuple[int, Term]]
Box = tuple[int, Var, tuple[Domain, ...]]
"""A weight, a Boolean, and for each variable the values that make it true."""


def run(module: Module) -> None:
    if not meanings_of(module).of:
        return
    writer = _Writer(module)
    sums: list[Statement] = module.with_op(EQ, LE, NE, LINEAR)
    for statement in sums:
        if len(statement.inputs) >= 2 and statement.role is Role.SOFT and writer.has_tests(statement):
            writer.tabulate(statement)
    apply_and_tidy(writer)


class _Writer(Rewrite):
    def __init__(self, module: Module) -> None:
        super().__init__(module, Role.SOFT)
        self.conditions: Conditions = conditions_of(module)
        self.tables: dict[bytes, Ints] = {}  # so that equal tables are one object
        self.lookups: dict[tuple[Subject, bytes], Var] = {}

    def has_tests(self, statement: Statement) -> bool:
        conditions = self.conditions
        if statement in conditions.affine.sources:
            return False
        is_long = len(statement.inputs) >= FEWEST_TERMS
        return has_any(statement.inputs, conditions.meanings) or (
            is_long and has_any(statement.inputs, conditions.affine.stated)
        )

    def tabulate(self, statement: Statement) -> None:
        tests, rest = tested_sum(statement.args.form, self.conditions)
        boxes: dict[Subject, list[Box]] = {}
        terms: Terms = []
        for subject, own in tests.items():
            if len(subject) == 1 and len(own) > 1:
                boxes[subject] = [(weight, flag, (values,)) for weight, flag, values in own]
            else:
                terms += [(weight, flag) for weight, flag, _ in own]
        for weight, var in rest.items():
            if parts := self._two_tests(var):
                boxes.setdefault(parts[0], []).append((weight, var, parts[1]))
            else:
                terms.append((weight, var))
        self.line, has_changed = statement.line, False
        for subject, own_boxes in boxes.items():
            # A variable that the statement is to define from its own tests must stay apart from them.
            folded = self._folded(subject, own_boxes) if statement.hint not in subject else None
            terms += [(weight, flag) for weight, flag, _ in own_boxes] if folded is None else folded
            has_changed |= folded is not None
        if has_changed:
            self.replace(statement, statement.rewritten(statement.op, (Sum.of(terms, rest.constant),)))

    def _two_tests(self, var: Var) -> tuple[Subject, tuple[Domain, ...]] | None:
        conditions: Conditions = self.conditions
        meaning: Statement | None = conditions.meanings.get(var)
        if meaning is None or meaning.op is not AND or len(meaning.inputs) != 2:
            return None
        literals: Literals = meaning.args.literals
        x, of_x = conditions.of((meaning.inputs[0], len(literals.positive) > 0))
        y, of_y = conditions.of((meaning.inputs[1], len(literals.positive) > 1))
        if len(x) != 1 or len(y) != 1 or x == y or len(literals.positive) + len(literals.negative) != 2:
            return None
        return (x + y, (of_x, of_y)) if x[0].name < y[0].name else (y + x, (of_y, of_x))

    def _folded(self, subject: Subject, boxes: list[Box]) -> Terms | None:
        spans = [var.domain.high - var.domain.low + 1 for var in subject]
        room = len(boxes) * (CELLS_PER_TERM if len(subject) == 1 else PAIRS_PER_TERM)
        is_enough = len(boxes) >= FEWEST_TERMS or len(boxes) >= spans[0] * len(subject) ** 2
        if not is_enough or spans[0] * spans[-1] ** (len(spans) - 1) > room or _reach(boxes) > LARGEST:
            return None
        if len(subject) == 1:
            return self._of_one(subject[0], _row(subject[0], boxes))
        table = [0] * (spans[0] * spans[1])
        for weight, _, (of_x, of_y) in boxes:
            columns = _offsets(of_y, subject[1])
            for row in _offsets(of_x, subject[0]):
                for column in columns:
                    table[row * spans[1] + column] += weight
        return self._of_two(subject, np.array(table, np.int64).reshape(spans))

    def _of_one(self, x: Var, table: Table) -> Terms:
        places = _places(x)
        entries = table[places]
        slope = int(entries[1] - entries[0]) // int(places[1]) if len(places) > 1 else 0
        if np.array_equal(entries, entries[0] + slope * places):
            return [(slope, x), (int(entries[0]) - slope * x.domain.low, 1)]
        weighted = places[entries != 0]
        if len(weighted) == 1:
            return [(int(table[weighted[0]]), self.value(EQ, Sum((1,), (x,), -x.domain.low - int(weighted[0]))))]
        return [self._lookup((x,), table)]

    def _of_two(self, subject: Subject, table: Table) -> Terms:
        x, y = subject
        entries = table[np.ix_(_places(x), _places(y))]
        if (entries == entries[:, :1]).all():
            return self._of_one(x, table[:, 0])
        if (entries == entries[:1]).all():
            return self._of_one(y, table[0])
        return [self._lookup(subject, table)]

    def _lookup(self, subject: Subject, table: Table) -> tuple[int, Term]:
        """Tables of two that differ by a factor become one, as the distances times each flow do."""
        factor = int(np.gcd.reduce(table, axis=None)) if len(subject) == 2 else 1
        factor *= -1 if table.max() <= 0 else 1
        table = table // factor
        key = table.tobytes()
        if (subject, key) not in self.lookups:
            cells = self.tables.setdefault(key, tuple(table.ravel().tolist()))
            lows = [var.domain.low for var in subject]
            if len(subject) == 1:
                self.lookups[subject, key] = self.value(LOOKUP, *subject, *lows, cells)
            else:
                self.lookups[subject, key] = self.value(LOOKUP2D, *subject, *lows, table.shape[1], cells)
        return factor, self.lookups[subject, key]


def _reach(boxes: list[Box]) -> int:
    return sum([abs(box[0]) for box in boxes])


def _row(x: Var, boxes: list[Box]) -> Table:
    """From the changes between neighbouring values, so that a test of a long range costs no more than that of one."""
    least, greatest = x.domain.low, x.domain.high
    changes = [0] * (greatest - least + 2)
    for weight, _, (values,) in boxes:
        passing: Domain = values
        for low, high in passing.ranges:
            if low <= greatest and high >= least:
                changes[max(low, least) - least] += weight
                changes[min(high, greatest) - least + 1] -= weight
    return np.cumsum(np.array(changes[:-1], np.int64))


def _offsets(values: Domain, var: Var) -> list[int]:
    """Those of its values that are among these, counted from its least."""
    least = var.domain.low
    return [value - least for low, high in (values & var.domain).ranges for value in range(low, high + 1)]


def _places(var: Var) -> Table:
    """Its values, counted from the least."""
    domain = var.domain
    return np.array(list(domain.shifted(-domain.low))) if domain.has_holes else np.arange(domain.size)
