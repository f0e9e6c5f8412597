"""Turns constraints into penalties that say how far they are from true, also through Boolean structure.

A comparison gives its distance and a conjunction the sum of its parts. A disjunction gives the least distance among
its graded literals, unless a plain one is true: so `b -> x <= y` still slopes towards `x <= y`.
"""

from fzncc.backend.tables import MAX_VIOLATION, Form, form_of, integers, total_of
from fzncc.backend.values import Values
from fzncc.ir.ops.linear import EQ, LE, NE
from fzncc.ir.ops.logic import AND, CLAUSE, IN, XOR
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Literals, Sum, Term, Var
from fzncc.runtime.program import Shape, named_operands

Measure = tuple[Shape, Form]
Literal = tuple[Term, bool]

NOMINAL_VALUES = 64  # an equality between variables with so few values compares labels, which have no distance


def signed(literals: Literals, wanted: bool) -> list[Literal]:
    return [(term, wanted) for term in literals.positive] + [(term, not wanted) for term in literals.negative]


def compares_labels(linear: Sum) -> bool:
    if len(linear.variables) == 2 and sum(linear.coefficients) == 0 and not linear.constant:
        return all(var.domain.high - var.domain.low < NOMINAL_VALUES for var in linear.variables)
    return False


class Violations:
    def __init__(self, values: Values) -> None:
        self.values, self.tables = values, values.tables
        self.graded: dict[Literal, bool] = {}
        self.lacks: dict[Literal, Form] = {}
        self.distances: dict[Literal, Form] = {}

    def require(self, predicate: Statement, wanted: bool) -> None:
        """Each side of a range and each part of a conjunction gets a penalty, and so a weight, of its own."""
        op, args = predicate.op, predicate.args
        if op is (AND if wanted else CLAUSE):
            for literal in signed(args[0], wanted):
                self.tables.penalise(*self.any_of([literal]))
        elif op is IN and wanted and len(args[1].ranges) == 1:
            x = self.values.view(args[0])
            for beyond in (x.scaled(-1, args[1].low), x.scaled(1, -args[1].high)):
                if self.tables.bounds(beyond)[1] > 0:
                    self.tables.penalise(Shape.EXCESS, beyond)
        else:
            self.tables.penalise(*self.measure(predicate, wanted))

    def measure(self, predicate: Statement, wanted: bool) -> Measure:
        """Zero exactly where the predicate has the wanted truth."""
        op, arg = predicate.op, predicate.args[0]
        if op is LE:
            return Shape.EXCESS, self.values.form(arg) if wanted else self.values.form(arg).scaled(-1, 1)
        if op is EQ or op is NE:
            if wanted != (op is EQ):
                return Shape.IS_ZERO, self.values.form(arg)
            return Shape.NOT_ZERO if compares_labels(arg) else Shape.MAGNITUDE, self.values.form(arg)
        if op is (CLAUSE if wanted else AND):
            return self.any_of(signed(arg, wanted))
        if op is CLAUSE or op is AND:
            return Shape.PLAIN, total_of([self.distance(literal) for literal in signed(arg, wanted)])
        if op is XOR:
            return Shape.PLAIN, falsity(self.values.compute(predicate), wanted)
        return Shape.PLAIN if wanted else Shape.IS_ZERO, form_of(self.values.violation(predicate))

    def any_of(self, literals: list[Literal]) -> Measure:
        slots: list[int] = []
        coefficients: list[int] = []
        constant, graded = 0, []
        for literal in literals:
            lack = self.lacks.get(literal) or self.lack_of(literal)
            if lack:
                slots += lack.slots
                coefficients += lack.coefficients
                constant += lack.constant
            else:
                graded.append(literal)
        if not graded:
            return Shape.EXCESS, Form(slots, coefficients, constant + 1)
        nearest = self.least_distance(graded)
        farthest = max(1, self.tables.bounds(nearest)[1])
        return Shape.EXCESS, nearest.plus(Form(slots, coefficients, constant).scaled(farthest))

    def lack_of(self, literal: Literal) -> Form | None:
        """-1 where a plain literal is true, and 0 where it is false. None for a graded one."""
        if self.is_graded(literal):
            return None
        self.lacks[literal] = falsity(self.values.view(literal[0]), literal[1]).scaled(1, -1)
        return self.lacks[literal]

    def least_distance(self, literals: list[Literal]) -> Form:
        """A form whose positive part is that distance."""
        parts = [self.signed_distance(literal) for literal in literals]
        if len(parts) == 1:
            return parts[0]
        slots = [self.tables.sum(Shape.EXCESS, part) if len(part.slots) > 1 else self.slot_of(part) for part in parts]
        bounds = min(self.tables.low[slot] for slot in slots), min(self.tables.high[slot] for slot in slots)
        return form_of(
            self.tables.call(
                "min", named_operands(("xs",), [integers(slots)]), self.tables.level_above(slots), [bounds]
            )[0]
        )

    def slot_of(self, form: Form) -> int:
        return self.tables.sum(Shape.PLAIN if self.tables.bounds(form)[0] >= 0 else Shape.EXCESS, form)

    def signed_distance(self, literal: Literal) -> Form:
        """A short inequality goes into its reader's sum, with no slot between them."""
        var, wanted = literal
        definition = self.values.definitions[var]  # type: ignore[index]
        if definition.op is LE and len(definition.inputs) <= 2:
            return self.measure(definition, wanted)[1]
        return self.distance(literal)

    def distance(self, literal: Literal) -> Form:
        term, wanted = literal
        if not self.is_graded(literal):
            return falsity(self.values.view(term), wanted)
        if literal not in self.distances:
            shape, form = self.measure(self.values.definitions[term], wanted)  # type: ignore[index]
            self.distances[literal] = self.values.shaped(shape, form)
        return self.distances[literal]

    def is_graded(self, literal: Literal) -> bool:
        """Can it be further from true than 1?"""
        known = self.graded.get(literal)
        if known is None:
            term, wanted = literal
            definition = self.values.definitions.get(term) if isinstance(term, Var) else None
            known = self.graded[literal] = definition is not None and self.has_slope(definition, wanted)
        return known

    def has_slope(self, definition: Statement, wanted: bool) -> bool:
        op, arg = definition.op, definition.args[0]
        if op is LE or op is EQ or op is NE:
            low, high = arg.bounds()
            if max(-low, high) > MAX_VIOLATION:
                return False
            if op is LE:
                return bool(high > 1 if wanted else low < 0)
            is_label = len(arg.variables) == 1 or compares_labels(arg)
            return wanted == (op is EQ) and max(-low, high) > 1 and not is_label
        if op is (CLAUSE if wanted else AND):
            return any(map(self.is_graded, signed(arg, wanted)))
        if op is IN:
            return wanted and len(definition.args[1].ranges) == 1
        return op is CLAUSE or op is AND or (op.is_predicate and op is not XOR and wanted)


def falsity(truth: Form, wanted: bool) -> Form:
    return truth.scaled(-1, 1) if wanted else truth
