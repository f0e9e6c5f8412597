"""Lowers the `all_different`s over sums and differences of the same few variables to one invariant.

In a Golomb ruler or a Costas array each variable is in many such terms. With a slot for each term, a probe would spend
most of its time on passing changes along.
"""

from itertools import accumulate

from fzncc.backend.forms import Form, form_of, total_of
from fzncc.backend.program_tables import integers
from fzncc.backend.values import SHORT_FORM, Values
from fzncc.ir.ops.counting import ALL_DIFFERENT
from fzncc.ir.ops.linear import LINEAR
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Var, bounds_of
from fzncc.runtime.program import Shape, named_operands

TERMS_PER_VARIABLE = 4  # with fewer, nothing is gained
VALUES_PER_TERM = 64  # there is a count for each value
LARGEST = 2**40


def suited_to_fusing(constraints: list[Statement], values: Values) -> list[Statement]:
    """The caller lowers the others first, since nothing is gained on terms that they give a slot anyway."""
    return [each for each in constraints if each.op is ALL_DIFFERENT and _suits(each, values)]


def fuse_distinct_forms(suited: list[Statement], values: Values) -> list[Statement]:
    """Returns those that are left for the caller to lower."""
    unread = [each for each in suited if 2 * sum(var in values.views for var in each.inputs) <= len(each.inputs)]
    fused = set(unread) if _lower(unread, values) else set()
    return [each for each in suited if each not in fused]


def _lower(fused: list[Statement], values: Values) -> bool:
    """Returns whether they were worth it."""
    reads = [source for each in fused for var in each.inputs for source in _sources(var, values)]
    if not fused or len(reads) < TERMS_PER_VARIABLE * len(set(reads)):
        return False
    tables, rows = values.tables, [list(map(values.inlined, each.args.xs)) for each in fused]
    terms = [term for row in rows for term in row]
    spans = [_span(row, values) for row in rows]
    if any(max(-low, high) > LARGEST or high - low > VALUES_PER_TERM * len(terms) for low, high in spans):
        return False
    whole = total_of(terms)
    args = (
        integers(whole.slots),
        integers(whole.coefficients),
        integers([0, *accumulate(len(term.slots) for term in terms)]),
        integers([term.constant for term in terms]),
        integers([0, *accumulate(map(len, rows))]),
        integers(spans).reshape(-1),
    )
    args = named_operands(("xs", "coefficients", "term_starts", "constants", "row_starts", "spans"), args)
    outputs = tables.call("distinct_forms", args, tables.level_above(whole.slots), [(0, len(row)) for row in rows])
    for statement, output in zip(fused, outputs, strict=True):
        tables.line = statement.line
        tables.penalise(Shape.PLAIN, form_of(output))
    return True


def _suits(statement: Statement, values: Values) -> bool:
    xs, exempt = statement.args.xs, statement.args.exempt
    if exempt or not statement.must_hold or not any(len(_sources(var, values)) > 1 for var in statement.inputs):
        return False
    lows, highs = zip(*map(bounds_of, xs), strict=True)
    return bool(max(highs) - min(lows) <= VALUES_PER_TERM * len(xs))


def _sources(var: Var, values: Values) -> tuple[Var, ...]:
    definition = values.definitions.get(var)
    is_short = definition and definition.op is LINEAR and len(definition.inputs) <= SHORT_FORM
    return definition.inputs if definition and is_short else (var,)


def _span(row: list[Form], values: Values) -> tuple[int, int]:
    lows, highs = zip(*map(values.tables.bounds, row), strict=True)
    return min(lows), max(highs)
