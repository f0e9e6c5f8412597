"""Numbers the Booleans of one-hot rows, so that a number means the same in every row.

Nothing depends on this for its correctness. But `x != y`, a load or a precedence shows only under the numbers that the
modeller had in mind.
"""

from collections.abc import Iterable

from fzncc.ir.module import Module
from fzncc.ir.ops.linear import EQ, LE, NE
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Var
from fzncc.passes.normal.one_hot import Flags, Row

Labels = dict[Var, int]
SPREAD_OF_WEIGHTS = 1.25  # values that the weights of a row may span for each Boolean, as some were ruled out


def sums_by_flag(module: Module) -> dict[Var, list[Sum]]:
    """The sums with different weights that each variable is in."""
    statements: list[Statement] = module.with_op(EQ, LE, NE)
    sums: dict[Var, list[Sum]] = {}
    for statement in statements:
        form: Sum = statement.args.form
        if len(form.variables) > 2 and len(set(form.coefficients)) > 1:
            for var in form.variables:
                sums.setdefault(var, []).append(form)
    return sums


def weighted_labels(flags: Flags, sums: dict[Var, list[Sum]]) -> Labels | None:
    """The weights in a sum such as `sum(t)(t * starts[t])`, if they run through a range. A missing one is 0."""
    members = set(flags)
    for form in sums.get(flags[len(flags) // 2], []) + sums.get(flags[-1], []):
        if len(flags) - 1 <= len(form.variables) <= 3 * len(flags) and len(set(form.coefficients)) >= len(flags) - 1:
            weights = dict.fromkeys(flags, 0) | {var: abs(c) for c, var in form.items() if var in members}
            values = set(weights.values())
            if len(values) == len(flags) and max(values) - min(values) < SPREAD_OF_WEIGHTS * len(flags):
                return weights
    return None


def is_summed(flags: Flags, sums: dict[Var, list[Sum]]) -> bool:
    """Is there a sum with a weight for each of the Booleans, and few other terms?"""
    short = [form for form in sums.get(flags[0], ()) if len(form.variables) <= len(flags) + 3]
    return any([len(set(map(abs, form.coefficients))) > 2 and set(flags).issubset(form.variables) for form in short])


class Columns:
    """Two Booleans of different rows are in one column if a constraint joins them, and has no row twice.

    Long constraints are believed first, and a join that would put two Booleans of a row into one column is skipped.
    """

    def __init__(self, module: Module, rows: list[Row]) -> None:
        self._row_of = {flag: number for number, row in enumerate(rows) for flag in row.flags}
        self._column_of = {flag: {number: flag} for flag, number in self._row_of.items()}  # its Booleans, by their rows
        self._joins_left = len(self._row_of) - max([len(row.flags) for row in rows])  # until each column is whole
        statements: list[Statement] = module.statements
        pairs = [each for each in statements if len(each.inputs) == 2]
        longer = sorted([each for each in statements if len(each.inputs) > 2], key=lambda each: -len(each.inputs))
        for statement in longer + pairs:
            if not self._joins_left:
                return
            self._join([var for var in statement.inputs if var in self._row_of])
        self._join_by_third_parties(pairs)

    def _join(self, flags: list[Var]) -> None:
        if len(flags) < 2 or (len(flags) == 2 and self._column_of[flags[0]] is self._column_of[flags[1]]):
            return
        if len({self._row_of[flag] for flag in flags}) < len(flags):
            return
        for flag in flags[1:]:
            larger, smaller = self._column_of[flags[0]], self._column_of[flag]
            if len(larger) < len(smaller):
                larger, smaller = smaller, larger
            if larger.keys().isdisjoint(smaller):
                self._joins_left -= 1
                larger |= smaller
                self._column_of |= dict.fromkeys(smaller.values(), larger)

    def _join_by_third_parties(self, pairs: list[Statement]) -> None:
        """As `has[v, c] -> used[c]` joins the column `c`."""
        partners: dict[Var, list[Var]] = {}
        for statement in pairs:
            one, other = statement.inputs
            if (one in self._row_of) != (other in self._row_of):
                flag, party = (one, other) if one in self._row_of else (other, one)
                partners.setdefault(party, []).append(flag)
        for flags in partners.values():
            self._join(list(dict.fromkeys(flags)))

    def is_in_a_matrix(self, flags: Flags) -> bool:
        return 2 * sum([len(self._column_of[flag]) > 1 for flag in flags]) > len(flags)

    def labels(self, rows: Iterable[Row]) -> Labels:
        """A column has the place that it has in the longest row. The others take their row's free numbers."""
        numbers: dict[int, int] = {}  # by the identity of a column
        labels: Labels = {}
        for row in sorted(rows, key=lambda row: -len(row.flags)):
            columns = [id(self._column_of[flag]) for flag in row.flags]
            taken = {numbers[column] for column in columns if column in numbers}
            free = (number for number in range(1, len(columns) + 1) if number not in taken)
            given: set[int] = set()
            for flag, column in zip(row.flags, columns, strict=True):
                if column not in numbers:
                    numbers[column] = next(free)
                labels[flag] = numbers[column] if numbers[column] not in given else next(free)
                given.add(labels[flag])
        return labels
