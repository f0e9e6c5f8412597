"""Collects what a problem says about parities, for Gauss-Jordan elimination.

That is each `xor`, each `x mod 2`, each equation with a term such as `2 * k`, and each sum whose values are all odd or
all even. An equation is a Python integer with a bit for each literal, of which an even number hold.
"""

from collections.abc import Iterator

import numpy as np

from fzncc.runtime.strategies.exact.building.builder import TRUE
from fzncc.runtime.strategies.exact.building.encoder import Encoder
from fzncc.runtime.strategies.exact.problem import ExactProblem, RowKind
from fzncc.runtime.strategies.exact.propagators.parity import Parities

FEWEST_EQUATIONS = 4  # learning combines fewer just as well
MOST_EQUATIONS = 1500  # each propagation reads them all
DEEPEST_SUM = 4  # sums within sums
ODD = 1  # the bit of the literal that always holds


class ParityForms:
    """The parity of a view or a row, as an equation's bits. None where a wide variable bears on it."""

    def __init__(self, problem: ExactProblem, encoder: Encoder) -> None:
        self.rows, self.encoder = problem.rows, encoder
        self.columns = {TRUE: 0}
        sums = np.flatnonzero(self.rows.kinds == RowKind.LINEAR)
        self.sum_of = dict(zip((self.rows.results[sums] // 2).tolist(), sums.tolist(), strict=True))

    def of_view(self, view: int, depth: int = DEEPEST_SUM) -> int | None:
        view = int(view - view % 2)  # a negation has the same parity
        low, high = self.encoder.low(view), self.encoder.high(view)
        if low == high or self.has_one_parity(view):
            return low % 2
        if high == low + 1:
            return low % 2 ^ 1 << self.columns.setdefault(self.encoder.at_least(view, high), len(self.columns))
        return self.of_row(self.sum_of[view // 2], depth - 1) if depth and view // 2 in self.sum_of else None

    def of_row(self, row: int, depth: int = DEEPEST_SUM) -> int | None:
        terms = slice(self.rows.starts[row], self.rows.starts[row + 1])
        bits = int(self.rows.constants[row]) % 2
        for view in self.rows.views[terms][self.rows.coefficients[terms] % 2 == 1].tolist():
            if (term := self.of_view(view, depth)) is None:
                return None
            bits ^= term
        return bits

    def has_one_parity(self, view: int) -> bool:
        ranges = self.encoder.ranges(view)
        return len(ranges) > 1 and all(low == high and (low - ranges[0][0]) % 2 == 0 for low, high in ranges)


def add_parities(problem: ExactProblem, encoder: Encoder) -> None:
    rows = problem.rows
    has_wide_even_term = (rows.coefficients % 2 == 0) & (problem.high - problem.low > 1)[rows.views // 2]
    with_even = np.searchsorted(rows.starts, np.flatnonzero(has_wide_even_term), side="right") - 1
    equations = [row for row in dict.fromkeys(with_even.tolist()) if rows.kinds[row] in (RowKind.EQ, RowKind.LINEAR)]
    xors = np.flatnonzero((rows.kinds == RowKind.XOR) & (np.diff(rows.starts) > 1)).tolist()
    remainders = [call for call in problem.calls if call.kind == "mod" and encoder.ranges(call.args.y) == [(2, 2)]]
    if len(equations) + len(xors) + len(remainders) + len(problem.domains) < FEWEST_EQUATIONS:
        return
    forms = ParityForms(problem, encoder)

    def equal_parities() -> Iterator[tuple[int | None, int | None]]:
        for row in xors:
            negations = np.count_nonzero(rows.coefficients[rows.starts[row] : rows.starts[row + 1]] < 0)
            truth = forms.of_view(rows.results[row])
            yield forms.of_row(row), None if truth is None else truth ^ int(negations) % 2
        for call in remainders:
            yield forms.of_view(call.args.x), forms.of_view(call.outputs[0], depth=0)
        for row in equations:
            if rows.kinds[row] == RowKind.LINEAR:
                yield forms.of_row(row), forms.of_view(rows.results[row], depth=0)
            elif encoder.low(rows.results[row]) == 1:
                yield forms.of_row(row), 0
        for view in problem.domains:
            if view // 2 in forms.sum_of and forms.has_one_parity(view):
                yield forms.of_row(forms.sum_of[view // 2]), forms.of_view(view)

    system: list[int] = []
    for one, other in equal_parities():
        system += [one ^ other] if one is not None and other is not None and one != other else []
        if len(system) > MOST_EQUATIONS:
            return
    if len(system) < FEWEST_EQUATIONS:
        return
    if (solved := eliminated(system)) is None:
        encoder.clause([])
    else:
        Parities(encoder.network, list(forms.columns), solved)


def eliminated(equations: list[int]) -> dict[int, int] | None:
    """Independent rows that say the same, by their pivots. None if the equations contradict each other."""
    solved: dict[int, int] = {}
    for row in equations:
        for pivot, other in solved.items():
            row ^= other if row >> pivot & 1 else 0
        if row == ODD:
            return None
        if row:
            pivot = row.bit_length() - 1
            solved = {column: other ^ row if other >> pivot & 1 else other for column, other in solved.items()}
            solved[pivot] = row
    return solved
