"""Turns constraints into penalties that say how far they are from true, also through Boolean structure.

A comparison gives its distance and a conjunction the sum of its parts. A disjunction gives the least distance among
its graded literals, unless a plain one is true: so `b -> x <= y` still slopes towards `x <= y`. A literal is *graded*
if it can be further from true than 1, and otherwise *plain*.
"""

from fzncc.backend.forms import Form, form_of, total_of
from fzncc.backend.program_tables import MAX_VIOLATION, integers
from fzncc.backend.values import Values
from fzncc.ir.ops.linear import EQ, LE, NE
from fzncc.ir.ops.logic import AND, CLAUSE, IN, XOR
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Literals, Sum, Term, Var
from fzncc.runtime.program import Shape, named_operands

Measure = tuple[Shape, Form]
"""A shaped form that is zero exactly where something holds."""
Wishes = list[tuple[Term, bool]]
"""Booleans, each with the truth that it should have."""

NOMINAL_VALUES = 64  # an equality between variables with so few values compares labels, which have no distance

_EXCESS = Shape.EXCESS  # an enum looks its members up slowly


def wishes_of(literals: Literals, wanted: bool) -> Wishes:
    wishes = [(term, wanted) for term in literals.positive]
    for term in literals.negative:
        wishes.append((term, not wanted))
    return wishes


def compares_labels(linear: Sum) -> bool:
    if len(linear.variables) == 2 and sum(linear.coefficients) == 0 and not linear.constant:
        return all([var.domain.high - var.domain.low < NOMINAL_VALUES for var in linear.variables])
    return False


class Violations:
    def __init__(self, values: Values) -> None:
        self.values, self.tables = values, values.tables
        # Each of these has one dictionary for Booleans that should be false, and one for those that should be true.
        self.graded: tuple[dict[Term, bool], ...] = {}, {}
        self.lacks: tuple[dict[Term, Form], ...] = {}, {}
        self.distances: tuple[dict[Term, Form], ...] = {}, {}

    def require(self, predicate: Statement, wanted: bool) -> None:
        """Each side of a range and each part of a conjunction gets a penalty, and so a weight, of its own."""
        op, args = predicate.op, predicate.args
        if op is (AND if wanted else CLAUSE):
            for wish in wishes_of(args.literals, wanted):
                self.tables.penalise(_EXCESS, self.any_of([wish]))
        elif op is IN and wanted and len(args.values.ranges) == 1:
            x = self.values.view(args.x)
            for beyond in (x.scaled(-1, args.values.low), x.scaled(1, -args.values.high)):
                if self.tables.bounds(beyond)[1] > 0:
                    self.tables.penalise(_EXCESS, beyond)
        else:
            shape, form = self.measure(predicate, wanted)
            self.tables.penalise(shape, form)

    def measure(self, predicate: Statement, wanted: bool) -> Measure:
        """Zero exactly where the predicate has the wanted truth."""
        op, args = predicate.op, predicate.args
        if op is (CLAUSE if wanted else AND):
            return _EXCESS, self.any_of(wishes_of(args.literals, wanted))
        if op is LE:
            form = self.values.form(args.form)
            return _EXCESS, form if wanted else form.scaled(-1, 1)
        if op is EQ or op is NE:
            if wanted != (op is EQ):
                return Shape.IS_ZERO, self.values.form(args.form)
            return Shape.NOT_ZERO if compares_labels(args.form) else Shape.MAGNITUDE, self.values.form(args.form)
        if op is CLAUSE or op is AND:
            return Shape.PLAIN, total_of(
                [self.distance(term, truth) for term, truth in wishes_of(args.literals, wanted)]
            )
        if op is XOR:
            return Shape.PLAIN, falsity(self.values.compute(predicate), wanted)
        return Shape.PLAIN if wanted else Shape.IS_ZERO, form_of(self.values.violation(predicate))

    def any_of(self, wishes: Wishes) -> Form:
        """A form that is positive exactly where none of the wishes is met."""
        plain: list[Form] = []
        graded: Wishes = []
        for term, wanted in wishes:
            lack = self.lack(term, wanted)
            if lack is None:
                graded.append((term, wanted))
            else:
                plain.append(lack)
        if not graded:
            return total_of(plain).scaled(1, 1)
        nearest: Form = self.least_distance(graded)
        farthest = max(1, self.tables.bounds(nearest)[1])
        return nearest.plus(total_of(plain).scaled(farthest))

    def lack(self, term: Term, wanted: bool) -> Form | None:
        """-1 where a plain literal is true, and 0 where it is false. None for a graded one."""
        known: dict[Term, Form] = self.lacks[wanted]
        lack = known.get(term)
        if lack is None and not self.is_graded(term, wanted):
            lack = known[term] = falsity(self.values.view(term), wanted).scaled(1, -1)
        return lack

    def least_distance(self, wishes: Wishes) -> Form:
        """A form whose positive part is that distance."""
        parts: list[Form] = [self.signed_distance(term, wanted) for term, wanted in wishes]
        if len(parts) == 1:
            return parts[0]
        tables = self.tables
        slots = [tables.sum(_EXCESS, part) if len(part.slots) > 1 else self.slot_of(part) for part in parts]
        bounds = min([tables.low[slot] for slot in slots]), min([tables.high[slot] for slot in slots])
        args = named_operands(("xs",), [integers(slots)])
        return form_of(tables.call("min", args, tables.level_above(slots), [bounds])[0])

    def slot_of(self, form: Form) -> int:
        return self.tables.sum(Shape.PLAIN if self.tables.bounds(form)[0] >= 0 else _EXCESS, form)

    def signed_distance(self, term: Term, wanted: bool) -> Form:
        """A short inequality goes into its reader's sum, with no slot between them."""
        definition = self.values.definitions[term]  # type: ignore[index]
        if definition.op is LE and len(definition.inputs) <= 2:
            return self.measure(definition, wanted)[1]
        return self.distance(term, wanted)

    def distance(self, term: Term, wanted: bool) -> Form:
        if not self.is_graded(term, wanted):
            return falsity(self.values.view(term), wanted)
        known = self.distances[wanted]
        if term not in known:
            shape, form = self.measure(self.values.definitions[term], wanted)  # type: ignore[index]
            known[term] = self.values.shaped(shape, form)
        return known[term]

    def is_graded(self, term: Term, wanted: bool) -> bool:
        known = self.graded[wanted]
        if term not in known:
            definition = self.values.definitions.get(term) if isinstance(term, Var) else None
            known[term] = definition is not None and self.has_slope(definition, wanted)
        return known[term]

    def has_slope(self, definition: Statement, wanted: bool) -> bool:
        op, args = definition.op, definition.args
        if op is LE or op is EQ or op is NE:
            form: Sum = args.form
            low, high = form.bounds()
            if max(-low, high) > MAX_VIOLATION:
                return False
            if op is LE:
                return high > 1 if wanted else low < 0
            is_label = len(form.variables) == 1 or compares_labels(form)
            return wanted == (op is EQ) and max(-low, high) > 1 and not is_label
        if op is (CLAUSE if wanted else AND):
            return any([self.is_graded(term, truth) for term, truth in wishes_of(args.literals, wanted)])
        if op is IN:
            return wanted and len(args.values.ranges) == 1
        return op is CLAUSE or op is AND or (op.is_predicate and op is not XOR and wanted)


def falsity(truth: Form, wanted: bool) -> Form:
    return truth.scaled(-1, 1) if wanted else truth
