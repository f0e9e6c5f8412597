"""Numbers the Booleans of one-hot rows, so that a number means the same in every row.

Nothing depends on this for its correctness. But `x != y`, a load or a precedence shows only under the numbers that the
modeller had in mind.
"""

from collections.abc import Iterable

from fzncc.ir.module import Module
from fzncc.ir.ops.linear import Comparison
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Var
from fzncc.passes.normal.one_hot import Flags, Row

Labels = dict[Var, int]
SPREAD_OF_WEIGHTS = 1.25  # values that the weights of a row may span for each Boolean, as some were ruled out


def weighted_labels(module: Module, flags: Flags) -> Labels | None:
    """The weights in a sum such as `sum(t)(t * starts[t])`, if they run through a range. A missing one is 0."""
    members = set(flags)
    for statement in module.uses(flags[len(flags) // 2]) + module.uses(flags[-1]):
        if len(statement.inputs) >= len(flags) - 1 and isinstance(statement.op, Comparison):
            form: Sum = statement.args.form
            if len(set(form.coefficients)) < len(flags) - 1 or len(form.variables) > 3 * len(flags):
                continue
            weights = dict.fromkeys(flags, 0) | {var: abs(c) for c, var in form.items() if var in members}
            values = set(weights.values())
            if len(values) == len(flags) and max(values) - min(values) < SPREAD_OF_WEIGHTS * len(flags):
                return weights
    return None


def is_summed(module: Module, flags: Flags) -> bool:
    """Is there a sum with a weight for each of the Booleans, and few other terms?"""
    uses: list[Statement] = module.uses(flags[0])
    for statement in uses:
        if len(flags) <= len(statement.inputs) <= len(flags) + 3 and isinstance(statement.op, Comparison):
            form: Sum = statement.args.form
            if len(set(map(abs, form.coefficients))) > 2 and set(flags).issubset(form.variables):
                return True
    return False


class Columns:
    """Two Booleans of different rows are in one column if a constraint joins them, and has no row twice.

    Long constraints are believed first, and a join that would put two Booleans of a row into one column is skipped.
    """

    def __init__(self, module: Module, rows: list[Row]) -> None:
        self._row_of = {flag: number for number, row in enumerate(rows) for flag in row.flags}
        self._column_of = {flag: {number: flag} for flag, number in self._row_of.items()}  # its Booleans, by their rows
        statements: list[Statement] = module.uses_of_any(self._row_of)
        for statement in sorted(statements, key=lambda each: -len(each.inputs)):
            self._join([var for var in statement.inputs if var in self._row_of])
        self._join_by_third_parties(statements)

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
                larger |= smaller
                self._column_of |= dict.fromkeys(smaller.values(), larger)

    def _join_by_third_parties(self, statements: list[Statement]) -> None:
        """As `has[v, c] -> used[c]` joins the column `c`."""
        partners: dict[Var, list[Var]] = {}
        for statement in statements:
            if len(statement.inputs) == 2:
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
