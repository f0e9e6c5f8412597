"""Gives each variable the slots that compute its value.

A value is a form of at most one slot, so offsets, factors and negations cost nothing where a sum reads them. Sums and
predicates are made only when they are asked for, since their readers often want the violation in their place.
"""

from typing import Any

from fzncc.backend.forms import Form, form_of, new_form, total_of
from fzncc.backend.pairs import PairTables, lookup_sums
from fzncc.backend.program_tables import MAX_VIOLATION, ProgramTables, TooLarge, integers
from fzncc.ir.domain import INT_MAX, Domain, Range
from fzncc.ir.operation import Kind
from fzncc.ir.ops.access import LOOKUP2D
from fzncc.ir.ops.arithmetic import ABS, TIMES
from fzncc.ir.ops.extensional import TABLE
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.linear import EQ, LE, LINEAR, NE
from fzncc.ir.ops.logic import AND, CLAUSE, XOR
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Literals, Sum, Term, Var, Vars, bounds_of
from fzncc.runtime.program import Call, Ints, Shape, named_operands

DEEPEST_WAIT = 12  # bounds the recursion when a waiting definition is made
SHORT_FORM = 3  # a form of up to so many terms is cheaper to repeat than to share


class Values:
    def __init__(self, tables: ProgramTables, decisions: list[Var]) -> None:
        self.tables = tables
        self.views = {var: form_of(tables.slot(var.domain.low, var.domain.high)) for var in decisions}
        self.slots = {var: slot for slot, var in enumerate(decisions)}
        self.definitions: dict[Var, Statement] = {}  # those that the violations and goals may look through
        self.depths: dict[Var, int] = {}
        self.violations: dict[Statement, int] = {}
        self.pair_tables = PairTables(tables)
        self.arrays: dict[tuple[Kind, int], tuple[Any, Ints, int]] = {}

    def define(self, statement: Statement, results: Vars) -> None:
        """Definitions come in topological order."""
        op = statement.op
        if op.is_predicate or op is LINEAR or op is LOOKUP2D:
            depth = 1
            for source in statement.inputs:
                depth = max(depth, 1 + self.depths.get(source, 0))
            if depth < DEEPEST_WAIT:
                self.definitions[results[0]], self.depths[results[0]] = statement, depth
            else:
                self.views[results[0]] = self.compute(statement)
        elif not op.many_results and (view := self.as_sum(statement)):
            self.definitions[results[0]], self.views[results[0]] = statement, view
        else:
            slots = self.invariant(statement, [clipped(var.domain) for var in results])
            for place in range(len(results)):
                self.views[results[place]], self.definitions[results[place]] = form_of(slots[place]), statement

    def view(self, term: Term) -> Form:
        if not isinstance(term, Var):
            return new_form([], [], term)
        view = self.views.get(term)
        if view is None:
            view = self.views[term] = self.compute(self.definitions[term])
        return view

    def slot(self, term: Term) -> int:
        if not isinstance(term, Var):
            return self.tables.constant(term)
        if term not in self.slots:
            self.slots[term] = self.tables.sum(Shape.PLAIN, self.view(term))
        return self.slots[term]

    def form(self, linear: Sum) -> Form:
        slots, coefficients, constant = [], [], linear.constant
        for place in range(len(linear.variables)):
            coefficient, view = linear.coefficients[place], self.view(linear.variables[place])
            constant += coefficient * view.constant
            if view.slots:
                slots.append(view.slots[0])
                coefficients.append(coefficient * view.coefficients[0])
        return new_form(slots, coefficients, constant)

    def form_with_lookups_fused(self, linear: Sum) -> Form:
        """The same, but with one invariant for many lookups into one table."""
        waiting = [(c, self.definitions[var]) for c, var in linear.items() if var not in self.views]
        sums: list[Form] = []
        fused: set[Var] = set()
        for group in lookup_sums([(c, definition) for c, definition in waiting if definition.op is LOOKUP2D]):
            slots = [self.slot(index) for index in group.indices]
            total = group.lower(self.tables, slots, self.arguments(group.terms[0][1])[0].cells)
            if total is not None:
                sums.append(form_of(total))
                fused.update([lookup.results[0] for _, lookup in group.terms])
        rest = Sum.of([(c, var) for c, var in linear.items() if var not in fused], linear.constant) if fused else linear
        return total_of([self.form(rest), *sums])

    def inlined(self, term: Term) -> Form:
        """The value, by the terms of its sum where they are few."""
        definition = self.definitions.get(term) if isinstance(term, Var) else None
        if definition and definition.op is LINEAR and len(definition.inputs) <= SHORT_FORM:
            return self.form(definition.args.form)
        return self.view(term)

    def true_count(self, literals: Literals) -> Form:
        negative = total_of([self.view(term) for term in literals.negative]).scaled(-1, len(literals.negative))
        return total_of([self.view(term) for term in literals.positive] + [negative])

    def compute(self, statement: Statement) -> Form:
        """The value of a sum or a lookup, or the truth of a predicate."""
        op, args = statement.op, statement.args
        if op is LINEAR:
            form = (
                self.form_with_lookups_fused(args.form) if len(statement.inputs) > SHORT_FORM else self.form(args.form)
            )
            return form if len(form.slots) <= 1 else self.shaped(Shape.PLAIN, form)
        if op is LOOKUP2D:
            return form_of(self.invariant(statement, [clipped(statement.results[0].domain)])[0])
        if op is LE:
            return self.shaped(Shape.NOT_POSITIVE, self.form(args.form))
        if op is EQ:
            return self.is_zero(self.form(args.form))
        if op is NE:
            return self.is_zero(self.form(args.form)).scaled(-1, 1)
        if op is CLAUSE or op is AND or op is XOR:
            count = len(args.literals.positive) + len(args.literals.negative)
            if op is CLAUSE:
                return self.shaped(Shape.NOT_ZERO, self.true_count(args.literals))
            if op is AND or count <= 2:
                return self.shaped(Shape.IS_ZERO, self.true_count(args.literals).scaled(1, -count if op is AND else -1))
        return self.shaped(Shape.IS_ZERO, form_of(self.violation(statement)))

    def shaped(self, shape: Shape, form: Form) -> Form:
        return form_of(self.tables.sum(shape, form))

    def is_zero(self, form: Form) -> Form:
        if len(form.slots) != 1:
            return self.shaped(Shape.IS_ZERO, form)
        value, remainder = divmod(-form.constant, form.coefficients[0])
        return new_form([], [], 0) if remainder else form_of(self.tables.literal(form.slots[0], value))

    def as_sum(self, statement: Statement) -> Form | None:
        """Some functions are a shaped sum in disguise, which the engine computes faster than an invariant."""
        op, args = statement.op, statement.args
        if op is ABS:
            return self.shaped(Shape.MAGNITUDE, self.inlined(args.x))
        if op is TIMES and bounds_of(args.x) == bounds_of(args.y) == (0, 1):
            return self.shaped(Shape.EXCESS, self.view(args.x).plus(self.view(args.y)).scaled(1, -1))
        if (op is MAX or op is MIN) and len(args.xs) == 2 and len(statement.inputs) == 1:
            sign, limit = 1 if op is MAX else -1, next(term for term in args.xs if not isinstance(term, Var))
            beyond = self.inlined(statement.inputs[0]).scaled(sign, -sign * limit)
            if max(map(abs, self.tables.bounds(beyond))) < MAX_VIOLATION:
                return self.shaped(Shape.EXCESS, beyond).scaled(sign, limit)
        return None

    def violation(self, predicate: Statement) -> int:
        if predicate not in self.violations:
            slot = None
            if predicate.op is TABLE and len(predicate.args.xs) == 2:
                slot = self.pair_tables.violation([self.slot(x) for x in predicate.args.xs], predicate.args.rows)
            self.violations[predicate] = self.invariant(predicate, [(0, MAX_VIOLATION)])[0] if slot is None else slot
        return self.violations[predicate]

    def invariant(self, statement: Statement, ranges: list[Range]) -> tuple[int, ...]:
        args, level = self.arguments(statement)
        return self.tables.call(statement.op.name, args, level, ranges)

    def call(self, statement: Statement) -> Call:
        """For a neighbourhood or a structure. A comparison has three arguments: slots, coefficients and constant."""
        if statement.op.kinds == (Kind.SUM,):
            form = self.form(statement.args.form)
            parts = integers(form.slots), integers(form.coefficients), form.constant
            return Call(statement.op.name, named_operands(("xs", "coefficients", "constant"), parts))
        return Call(statement.op.name, self.arguments(statement)[0], tuple([self.slot(x) for x in statement.outputs]))

    def arguments(self, statement: Statement) -> tuple[Any, int]:
        """The arguments as a `Call` has them, and the level above all of them."""
        if statement.op.extent(statement.args) > INT_MAX:
            raise TooLarge(statement.line)
        encoded = [self.encode(kind, arg) for kind, arg in zip(statement.op.kinds, statement.args, strict=True)]
        operands = named_operands(statement.args._fields, [arg for arg, _ in encoded])
        return operands, 1 + max([level for _, level in encoded])

    def encode(self, kind: Kind, arg: Any) -> tuple[Any, int]:
        if kind is Kind.TERM or kind is Kind.SUM:
            slot = self.slot(arg) if kind is Kind.TERM else self.tables.sum(Shape.PLAIN, self.form(arg))
            return slot, self.tables.levels[slot]
        if kind is Kind.INT or kind is Kind.FLOAT:
            return arg, 0
        if (kind, id(arg)) not in self.arrays:  # the entry keeps `arg` alive, so that its id is not used again
            self.arrays[kind, id(arg)] = (arg, *self.encode_array(kind, arg))
        return self.arrays[kind, id(arg)][1:]

    def encode_array(self, kind: Kind, arg: Any) -> tuple[Ints, int]:
        if kind is Kind.TERMS:
            slots = [self.slot(term) for term in arg]
        elif kind is Kind.LITERALS:
            negations = [self.tables.sum(Shape.PLAIN, self.view(term).scaled(-1, 1)) for term in arg.negative]
            slots = [self.slot(term) for term in arg.positive] + negations
        else:
            try:
                return integers(arg.ranges if kind is Kind.SET else arg).reshape(-1), 0
            except OverflowError:
                raise TooLarge(self.tables.line) from None
        return integers(slots), self.tables.level_above(slots) - 1


def clipped(domain: Domain) -> Range:
    return max(domain.low, -INT_MAX), min(domain.high, INT_MAX)
