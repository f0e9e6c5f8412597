"""The objective as penalties.

A greatest value is pushed down to each of its terms, and a weighted sum of conditions has a part for each.

What is flat gets a guide. For a count, that sums the square roots of how far each counted thing is from not counting,
so it pays to empty what is nearly empty. For a maximum within a sum, it sums the squares of the terms.
"""

from math import isqrt
from typing import NamedTuple

from fzncc.backend.forms import Form, form_of, total_of
from fzncc.backend.program_tables import MAX_VIOLATION, integers
from fzncc.backend.violations import Violations
from fzncc.ir.domain import INT_MAX
from fzncc.ir.module import Goal, Module
from fzncc.ir.ops.counting import NVALUE
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.linear import LINEAR
from fzncc.ir.terms import Term, Var, bounds_of
from fzncc.runtime.program import ROOT_SCALE, Shape, named_operands

DEEPEST = 6  # definitions to look through
WIDE_SPREAD = 8
BROAD = 4  # a condition on fewer variables is met in one move, and needs no guide
WIDEST_COUNT = 4096  # values of an `nvalue` that get a term in the guide


class Goals(NamedTuple):
    objective: int
    target: int
    part_count: int
    guide: int


def lower_goals(module: Module, violations: Violations) -> Goals:
    tables, values = violations.tables, violations.values
    if module.goal is Goal.SATISFY:
        return Goals(-1, tables.constant(0), 0, -1)
    sign = 1 if module.goal is Goal.MINIMIZE else -1
    objective = tables.sum(Shape.PLAIN, values.view(module.objective).scaled(sign))
    low, high = tables.low[objective], tables.high[objective]
    if max(-low, high) > INT_MAX // 4:  # its distance from a target might not fit
        tables.penalise(Shape.EXCESS, form_of(objective))
        return Goals(objective, tables.slot(low, high), 0, -1)
    target = tables.slot(low - 1, high)
    peaks = peaks_of(violations, module.objective, sign, 0, DEEPEST)
    for peak in peaks if len(peaks) > 1 else [form_of(objective)]:
        tables.penalise(Shape.EXCESS, peak.plus(form_of(target, -1)))
    terms = terms_of(violations, module.objective, sign, DEEPEST) if len(peaks) == 1 else []
    parts = parts_of(violations, terms)
    for part in parts:
        tables.penalise(Shape.PLAIN, part)
    guide = total_of([form for factor, var in terms for form in guide_for(violations, var, factor, len(terms))])
    if len(guide.slots) < 2 or tables.bounds(guide)[1] > INT_MAX // 4:
        return Goals(objective, target, len(parts), -1)
    tables.penalise(Shape.PLAIN, guide)
    return Goals(objective, target, len(parts), len(tables.penalties) - 1)


def peaks_of(violations: Violations, term: Term, factor: int, offset: int, depth: int) -> list[Form]:
    """Forms whose greatest is `factor * term + offset`."""
    definition = violations.values.definitions.get(term) if isinstance(term, Var) and depth > 0 else None
    if definition and definition.op is LINEAR and len(definition.inputs) == 1:
        form = definition.args.form
        (coefficient,), (var,), constant = form.coefficients, form.variables, form.constant
        return peaks_of(violations, var, factor * coefficient, offset + factor * constant, depth - 1)
    if definition and definition.op is (MAX if factor > 0 else MIN):
        parts = dict.fromkeys(definition.args.xs)
        if all(abs(factor * bound) + abs(offset) < INT_MAX // 4 for part in parts for bound in bounds_of(part)):
            return [peak for part in parts for peak in peaks_of(violations, part, factor, offset, depth - 2)]
    return [violations.values.view(term).scaled(factor, offset)]


def terms_of(violations: Violations, term: Term, factor: int, depth: int) -> list[tuple[int, Var]]:
    """Factors and variables whose sum is `factor * term`, but for a constant."""
    if not isinstance(term, Var):
        return []
    definition = violations.values.definitions.get(term)
    if definition is None or definition.op is not LINEAR or depth <= 0:
        return [(factor, term)]
    depth -= 1 if len(definition.inputs) == 1 else 2
    return [each for c, var in definition.args.form.items() for each in terms_of(violations, var, factor * c, depth)]


def parts_of(violations: Violations, terms: list[tuple[int, Var]]) -> list[Form]:
    """What each condition in the objective costs, where some cost far more than others."""
    definitions = violations.values.definitions
    conditions = [(c, var) for c, var in terms if var in definitions and definitions[var].op.is_predicate]
    costs = [abs(c) for c, _ in conditions]
    if 2 * len(costs) <= len(terms) or not WIDE_SPREAD * min(costs) <= max(costs) < MAX_VIOLATION:
        return []
    return [violations.values.view(var).scaled(c, max(0, -c)) for c, var in conditions]


def guide_for(violations: Violations, var: Var, factor: int, term_count: int) -> list[Form]:
    definitions = violations.values.definitions
    definition = definitions.get(var)
    if definition is None:
        return []
    if definition.op is (MAX if factor > 0 else MIN) and len(definition.inputs) > 2 and term_count > 1:
        return squares(violations, definition.inputs, factor)
    if definition.op is NVALUE and factor > 0:
        return [root(violations, form_of(slot), factor) for slot in occurrences(violations, definition.args.xs)]
    if definition.op.is_predicate and violations.is_graded(var, factor < 0):
        breadth = sum(len(definitions[x].inputs) if x in definitions else 1 for x in definition.inputs)
        return [root(violations, violations.distance(var, factor < 0), abs(factor))] if breadth >= BROAD else []
    return []


def occurrences(violations: Violations, xs: tuple[Term, ...]) -> tuple[int, ...]:
    """Slots that count each value among `xs`."""
    tables, slots = violations.tables, list(map(violations.values.slot, xs))
    low, high = min((tables.low[s] for s in slots), default=0), max((tables.high[s] for s in slots), default=0)
    bins = range(low, high + 1) if high - low < WIDEST_COUNT else range(0)
    args = named_operands(("xs", "weights", "bins"), map(integers, (slots, [1] * len(slots), bins)))
    return tables.call("loads", args, tables.level_above(slots), [(0, len(slots))] * len(bins))


def squares(violations: Violations, xs: tuple[Var, ...], factor: int) -> list[Form]:
    """The mean square of how far each term of a maximum stands above the least that the maximum can be."""
    tables, forms = violations.tables, [violations.values.view(x).scaled(1 if factor > 0 else -1) for x in xs]
    floor, ceiling = map(max, zip(*map(tables.bounds, forms), strict=True))
    if not 1 < ceiling - floor < ROOT_SCALE**2:
        return []
    weight = max(1, abs(factor) * ROOT_SCALE**2 // ((ceiling - floor) * len(xs)))
    heights = [tables.sum(Shape.EXCESS, form.scaled(1, -floor)) for form in forms]
    factors = [named_operands(("x", "y"), (height, height)) for height in heights]
    calls = [tables.call("times", f, tables.levels[f.x] + 1, [(0, tables.high[f.x] ** 2)]) for f in factors]
    return [form_of(slot, weight) for (slot,) in calls]


def root(violations: Violations, distance: Form, weight: int) -> Form:
    tables, slot = violations.tables, distance.slots[0]
    most = ROOT_SCALE * (isqrt(min(tables.high[slot], MAX_VIOLATION)) + 1)
    return form_of(tables.call("root", named_operands(("x",), [slot]), tables.levels[slot] + 1, [(0, most)])[0], weight)
