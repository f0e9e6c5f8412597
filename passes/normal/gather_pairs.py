"""Gathers the constraints that keep the difference of two variables out of a range into the plainest one.

not (x = v /\\ y = v) for each v, or a table of the unequal pairs      x != y
x = v -> y >= v + 3 for each v                                        x + 3 <= y
abs(x - y) >= 3, or max(x, y) >= min(x + 3, y + 3)                    x + 3 <= y \\/ y + 3 <= x
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fzncc.ir.domain import EMPTY, Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.arithmetic import ABS
from fzncc.ir.ops.extensional import TABLE
from fzncc.ir.ops.linear import LE, NE
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.ops.tables import once_per_table
from fzncc.ir.statement import Role, Statement, has_any
from fzncc.ir.terms import Ints, Literals, Sum, Var, domain_of
from fzncc.passes.analysis.conditions import Condition, Conditions, Subject, conditions_of, range_of
from fzncc.passes.analysis.graph import constraints
from fzncc.passes.analysis.meanings import meanings_of
from fzncc.passes.analysis.tabulation import Mask
from fzncc.passes.editing import Rewrite
from fzncc.passes.simplify.tidying import apply_and_tidy

MOST_PAIRS = 4_000_000  # of values of two variables, for a table of the forbidden ones
VALUES_PER_CLAUSE = 4  # with fewer clauses than this allows, they cannot follow a diagonal

Test = tuple[Var, Domain]
Known = tuple[dict[Var, Test | None], ...]
"""For the Booleans as negated literals, and as plain ones."""


class Gap(NamedTuple):
    """The statements say exactly that the subject, a difference, has none of these values."""

    subject: Subject
    forbidden: Domain
    statements: list[Statement]


def run(module: Module) -> None:
    rewrite = Rewrite(module, Role.SOFT)
    gaps = [*_from_tables(module)]
    if meanings_of(module).of or module.with_op(ABS) or conditions_of(module).functions:
        conditions = conditions_of(module)
        gaps += [
            *_from_tests(module, conditions),
            *_from_elements(module, conditions),
            *_from_differences(module, conditions),
        ]
    for gap in gaps:
        if not gap.forbidden.has_holes and not any([var.domain.is_unbounded for var in gap.subject]):
            _state(rewrite, gap)
    apply_and_tidy(rewrite)


def _state(rewrite: Rewrite, gap: Gap) -> None:
    rewrite.line = gap.statements[0].line
    for statement in gap.statements:
        if statement.op is ABS:  # its result's domain was the constraint
            statement.outputs[0].domain = ABS.image(statement.args)[0]
        else:
            rewrite.remove([statement])
    possible, low, high = range_of(gap.subject), gap.forbidden.low, gap.forbidden.high
    below, above = Sum((1, -1), gap.subject, 1 - low), Sum((-1, 1), gap.subject, high + 1)
    if not gap.forbidden:
        return
    if low <= possible.low or high >= possible.high:
        rewrite.require(LE, above if low <= possible.low else below)
    elif low == high:
        rewrite.require(NE, Sum((1, -1), gap.subject, -low))
    else:
        rewrite.require(CLAUSE, Literals((rewrite.value(LE, below), rewrite.value(LE, above))))


def _from_differences(module: Module, conditions: Conditions) -> Iterator[Gap]:
    """Constraints that are conditions on a difference already. A lone clause is as plain as it gets."""
    found: list[tuple[Statement, Condition | None]] = []
    for function in module.with_op(ABS):
        if function.outputs and function.role is Role.SOFT and function.outputs[0].domain.low > 0:
            result = function.outputs[0]
            if result is not module.objective and len(module.uses(result)) == 1:
                found.append((function, conditions.lying_in(result, result.domain)))
    inequalities: list[Statement] = constraints(module, LE) if conditions.functions else []
    unfolded = [each for each in inequalities if len(each.inputs) <= 3 and has_any(each.inputs, conditions.functions)]
    found += [(each, conditions.of_predicate(each)) for each in unfolded + _clauses_on_one_pair(module, conditions)]
    gaps: dict[Subject, Gap] = {}
    for statement, condition in found:
        if condition and len(condition.subject) == 2 and statement.role is Role.SOFT:
            subject = condition.subject
            _, forbidden, statements = gaps.get(subject, Gap(subject, EMPTY, []))
            gaps[subject] = Gap(subject, forbidden | (range_of(subject) - condition.values), [*statements, statement])
    return (gap for gap in gaps.values() if len(gap.statements) > 1 or gap.statements[0].op is not CLAUSE)


def _clauses_on_one_pair(module: Module, conditions: Conditions) -> list[Statement]:
    """Those whose first comparison is of the same two variables as another clause's."""
    by_pair: dict[frozenset[Var], list[Statement]] = {}
    clauses: list[Statement] = meanings_of(module).clauses
    for clause in clauses:
        first: Statement | None = conditions.meanings.get(clause.inputs[0]) if len(clause.inputs) == 2 else None
        if first is not None and first.op is LE and len(first.inputs) == 2:
            by_pair.setdefault(frozenset(conditions.affine.expand(first.args.form).variables), []).append(clause)
    return [clause for clauses in by_pair.values() if len(clauses) > 1 for clause in clauses]


class _Boxes:
    """Clauses on tests of `x` and `y`. Each forbids some values of `x` together with some of `y`."""

    def __init__(self) -> None:
        self.clauses: list[Statement] = []
        self.of_x: list[Domain] = []
        self.of_y: list[Domain] = []


def _from_tests(module: Module, conditions: Conditions) -> Iterator[Gap]:
    for (x, y), boxes in _boxes_by_pair(meanings_of(module).clauses, conditions).items():
        if len(boxes.clauses) > 1 and VALUES_PER_CLAUSE * len(boxes.clauses) >= min(x.domain.size, y.domain.size):
            forbidden = _one_diagonal(x, y, boxes) or _diagonals(x.domain, y.domain, _marked(x, y, boxes))
            if forbidden is not None:
                yield Gap((x, y), forbidden, boxes.clauses)


def _boxes_by_pair(clauses: list[Statement], conditions: Conditions) -> dict[Subject, _Boxes]:
    by_pair: dict[Subject, _Boxes] = {}
    known: Known = {}, {}
    for clause in clauses:
        literals: Literals = clause.args.literals
        if len(clause.inputs) == 2 == len(literals.positive) + len(literals.negative):
            one = _failing(clause.inputs[0], len(literals.positive) > 0, known, conditions)
            other = _failing(clause.inputs[1], len(literals.positive) > 1, known, conditions) if one else None
            if one is None or other is None or one[0] is other[0]:
                continue
            boxes: _Boxes | None = by_pair.get((one[0], other[0]))
            if boxes is None and (other[0], one[0]) in by_pair:
                one, other, boxes = other, one, by_pair[other[0], one[0]]
            if boxes is None:
                boxes = by_pair[one[0], other[0]] = _Boxes()
            boxes.clauses.append(clause)
            boxes.of_x.append(one[1])
            boxes.of_y.append(other[1])
    return by_pair


def _failing(flag: Var, sign: bool, known: Known, conditions: Conditions) -> Test | None:
    """The one variable that a literal tests, and the values for which it is false."""
    own: dict[Var, Test | None] = known[sign]
    if flag not in own:
        meaning: Statement | None = conditions.meanings.get(flag)
        subject, values = conditions.of((flag, not sign)) if meaning and len(meaning.inputs) == 1 else ((), EMPTY)
        own[flag] = (subject[0], subject[0].domain & values) if len(subject) == 1 else None
    return own[flag]


def _from_elements(module: Module, conditions: Conditions) -> Iterator[Gap]:
    """`used[colour]`, where each `used[c]` tests the same variable."""
    for element in module.with_op(ELEMENT):
        x, first, cells = element.args.index, element.args.first, element.args.cells
        if (
            element.results != (1,)
            or not isinstance(x, Var)
            or element.role is not Role.SOFT
            or ELEMENT.preconditions(element)
        ):
            continue
        boxes: _Boxes = _Boxes()
        known: Known = {}, {}
        tests = {
            value: _failing(cell, True, known, conditions)
            for value in x.domain
            if isinstance(cell := cells[value - first], Var)
        }
        subjects = {test[0] if test else x for test in tests.values()}
        if (
            len(subjects) == 1
            and x not in subjects
            and all([cells[value - first] == 1 for value in x.domain if value not in tests])
        ):
            boxes.of_x, boxes.of_y = list(map(domain_of, tests)), [test[1] for test in tests.values() if test]
            y = subjects.pop()
            if (forbidden := _diagonals(x.domain, y.domain, _marked(x, y, boxes))) is not None:
                yield Gap((x, y), forbidden, [element])


def _one_diagonal(x: Var, y: Var, boxes: _Boxes) -> Domain | None:
    """A quick way for the commonest case, `x != y`."""
    of_x: list[Domain] = boxes.of_x
    of_y: list[Domain] = boxes.of_y
    difference = of_x[0].low - of_y[0].low
    for place in range(len(of_x)):
        one, other = of_x[place], of_y[place]
        if one.low != one.high or other.low != other.high or one.low - other.low != difference:
            return None
    is_whole = len({one.low for one in of_x}) == (x.domain & y.domain.shifted(difference)).size
    return Domain.between(difference, difference) if is_whole else None


def _blank(of_x: Domain, of_y: Domain) -> Mask | None:
    shape = of_x.high - of_x.low + 1, of_y.high - of_y.low + 1
    return np.zeros(shape, bool) if shape[0] * shape[1] <= MOST_PAIRS else None


def _marked(x: Var, y: Var, boxes: _Boxes) -> Mask | None:
    """By the values of `x` and `y`, counted from their least: is the pair forbidden?"""
    forbidden, top, left = _blank(x.domain, y.domain), x.domain.low, y.domain.low
    for of_x, of_y in zip(boxes.of_x, boxes.of_y, strict=True) if forbidden is not None else ():
        for low, high in of_x.ranges:
            for first, last in of_y.ranges:
                forbidden[low - top : high - top + 1, first - left : last - left + 1] = True  # type: ignore[index]
    return forbidden


def _diagonals(of_x: Domain, of_y: Domain, forbidden: Mask | None) -> Domain | None:
    """The range of differences, if the forbidden pairs are exactly those that have one of them."""
    if forbidden is None:
        return None
    xs, ys = (np.array(list(domain.shifted(-domain.low))) for domain in (of_x, of_y))
    forbidden, differences = forbidden[np.ix_(xs, ys)], xs[:, None] - ys
    if not forbidden.any():
        return EMPTY
    low, high = int(differences[forbidden].min()), int(differences[forbidden].max())
    is_band = np.array_equal(forbidden, (low <= differences) & (differences <= high))
    return Domain.between(low, high).shifted(of_x.low - of_y.low) if is_band else None


def _from_tables(module: Module) -> Iterator[Gap]:
    for table in constraints(module, TABLE):
        if len(table.args.xs) == 2 == len(set(table.inputs)) and table.role is Role.SOFT:
            x, y = table.inputs
            if (forbidden := _missing_differences(table.args.rows, x.domain, y.domain)) is not None:
                yield Gap((x, y), forbidden, [table])


@once_per_table
def _missing_differences(rows: Ints, of_x: Domain, of_y: Domain) -> Domain | None:
    allowed = _blank(of_x, of_y) if of_x.size * of_y.size <= 2 * len(rows) else None
    if allowed is None:
        return None
    for x, y in zip(rows[::2], rows[1::2], strict=True):
        if x in of_x and y in of_y:
            allowed[x - of_x.low, y - of_y.low] = True
    return _diagonals(of_x, of_y, ~allowed)
