"""Folds offsets, negations, single-use sums and nested clauses into their readers, and merges equal definitions.

The definitions that lose their last reader are left to `eliminate-dead`.
"""

from collections.abc import Hashable

from fzncc.ir.domain import BOOLEANS, EMPTY
from fzncc.ir.evaluate import compute
from fzncc.ir.module import Module
from fzncc.ir.operation import Kind
from fzncc.ir.ops.access import Access
from fzncc.ir.ops.linear import EQ, LINEAR, NE, Comparison
from fzncc.ir.ops.logic import Junction
from fzncc.ir.statement import Role, Statement, has_any
from fzncc.ir.terms import Literals, Sum, Term, Type, Var
from fzncc.passes.analysis.graph import all_but_definitions, is_unconstrained, ordered_definitions, read_counts
from fzncc.passes.analysis.meanings import values_passing
from fzncc.passes.editing import contradiction, restrict, retire
from fzncc.passes.simplify.fusing.indices import IndexFuser
from fzncc.passes.simplify.fusing.plain_forms import plain_unary, without_constant_literals
from fzncc.passes.simplify.fusing.tautologies import always_holds

MOST_DEPTH = 8
"""A term is copied once for each definition that it is fused through, so a long chain is cut."""

LEAST_SHARED_SUM = 4

_ONE_SUM = (Kind.SUM,)


def run(module: Module) -> None:
    fuser: _Fuser = _Fuser(module)
    for definition in ordered_definitions(module):
        fuser.add_definition(definition)
    constraints = []
    structure = Role.STRUCTURE
    for statement in all_but_definitions(module):
        constraint: Statement = fuser.fused(statement)
        if constraint.outputs or constraint.role is structure or not fuser.settles(constraint):
            constraints.append(constraint)
    module.statements = fuser.definitions + constraints
    retire(module, fuser.replacements)


class _Fuser:
    def __init__(self, module: Module) -> None:
        self.module = module
        self.reads = read_counts(module)
        self.definitions: list[Statement] = []
        self.replacements: dict[Var, Term] = {}
        self.forms: dict[Var, Sum] = {}  # to be fused into linear forms
        self.negations: dict[Var, Var] = {}
        self.junctions: dict[Var, Statement] = {}  # to be fused into junctions
        self.depths: dict[Var, int] = {}
        self.computed: dict[Hashable, Statement] = {}
        self.definers: dict[Var, Statement] = {}
        self.indices = IndexFuser(self.definers)
        self._depth = 0  # of the statement that was fused last

    def settles(self, constraint: Statement) -> bool:
        """Does it always hold? One on a sum that is computed anyway is made to, by going into that sum's domain."""
        if not constraint.inputs:
            if compute(constraint, {}) != constraint.results:
                raise contradiction(constraint.line)
            return True
        if has_any(constraint.inputs, self.definers) and always_holds(constraint, self.definers):
            return True
        if len(constraint.inputs) < LEAST_SHARED_SUM or not isinstance(constraint.op, Comparison):
            return False
        form: Sum = constraint.args.form
        for sign in (1, -1) if constraint.role is Role.SOFT and constraint.must_hold else ():
            if total := self.computed.get((LINEAR, (form.scaled(sign).shifted(-sign * form.constant),))):
                test = Statement(constraint.op, (Sum((sign,), total.outputs, form.constant),))
                restrict(total.outputs[0], values_passing(test) or EMPTY, constraint.line)
                return True
        return False

    def add_definition(self, definition: Statement) -> None:
        definition = self.fused(definition)
        if len(definition.inputs) == 1:
            definition = plain_unary(definition)
        op, args, var = definition.op, definition.args, definition.outputs[0]
        if len(definition.inputs) < 2:
            if not definition.inputs:
                return self._merge_with_values(definition)
            is_copy = op is LINEAR and args.form.coefficients == (1,) and not args.form.constant
            if is_copy and _can_stand_for(definition.inputs[0], var):
                return self._merge(definition, definition.inputs)
            if op is NE:
                return self._add_as_literal(definition)
        if Kind.INTS in op.kinds:
            args = tuple([_brief(arg) if kind is Kind.INTS else arg for kind, arg in zip(op.kinds, args, strict=True)])
        twin = self.computed.setdefault((op, args), definition)
        is_repeat = twin is not definition and twin.args == definition.args
        if is_repeat and all(map(_can_stand_for, twin.outputs, definition.outputs)):
            return self._merge(definition, twin.outputs)
        self.definitions.append(definition)
        self.definers[var] = definition
        self._offer(definition, var)

    def _offer(self, definition: Statement, var: Var) -> None:
        """Note how later statements can read through this one."""
        op, is_private = definition.op, self.reads[var] == 1 and self._depth < MOST_DEPTH
        if op is LINEAR:
            form: Sum = definition.args.form
            if (len(form.variables) == 1 or is_private) and is_unconstrained(definition):
                self.forms[var] = form
                self.depths[var] = self._depth + (len(form.variables) > 1)
                if form.coefficients == (-1,) and form.constant == 1 and form.variables[0].type is Type.BOOL:
                    self.negations[var] = form.variables[0]
                    self._share(form.variables[0], self.reads[var])
        elif isinstance(op, Junction) and is_private:
            self.junctions[var] = definition
            self.depths[var] = self._depth + 1

    def _share(self, var: Var, reads: int) -> None:
        """One read of the variable has become so many."""
        self.reads[var] += reads - 1
        if self.reads[var] > 1:
            self.junctions.pop(var, None)
            if var in self.forms and len(self.forms[var].variables) > 1:
                del self.forms[var]

    def _merge(self, definition: Statement, terms: tuple[Term, ...]) -> None:
        for var, term in zip(definition.outputs, terms, strict=True):
            restrict(term, var.domain, definition.line)
            self.replacements[var] = term
            if isinstance(term, Var):
                self._share(term, self.reads[var] + (term not in definition.inputs))

    def _merge_with_values(self, definition: Statement) -> None:
        values = compute(definition, {})
        if values is None:
            raise contradiction(definition.line)
        self._merge(definition, tuple(values))

    def _add_as_literal(self, definition: Statement) -> None:
        """`x = c` wakes only when `x` takes or leaves that value, so `x != c` is better as its negation."""
        equal = self.module.fresh(EQ.name, Type.BOOL, BOOLEANS)
        self.reads[equal] = 1
        self.add_definition(definition.rewritten(EQ, definition.args, (equal,)))
        self.add_definition(definition.rewritten(LINEAR, (Sum((-1,), (equal,), 1),)))

    def fused(self, statement: Statement) -> Statement:
        self._depth = 0
        if self.replacements and statement.touches(self.replacements):
            statement = without_constant_literals(statement.substituted(self.replacements))
        op, inputs = statement.op, statement.inputs
        if op.kinds == _ONE_SUM:
            if has_any(inputs, self.forms):
                return statement.rewritten(op, (self._fused_form(statement.args.form),))
        elif isinstance(op, Junction):
            if has_any(inputs, self.negations) or has_any(inputs, self.junctions):
                literals = self._fused_literals(op, statement.args.literals)
                if literals != statement.args.literals:
                    return without_constant_literals(statement.rewritten(op, (literals,)))
        elif isinstance(op, Access):
            return self.indices.fused(statement)
        return statement

    def _fused_form(self, form: Sum) -> Sum:
        weighted: list[tuple[int, Term]] = []
        for coefficient, var in form.items():
            if (inner := self.forms.get(var)) is None:
                weighted.append((coefficient, var))
            else:
                weighted += [(coefficient * c, term) for c, term in inner.items()]
                weighted.append((coefficient, inner.constant))
                self._depth = max(self._depth, self.depths[var])
        return Sum.of(weighted, form.constant)

    def _fused_literals(self, op: Junction, literals: Literals) -> Literals:
        sides: tuple[list[Term], list[Term]] = [], []
        for is_negated, side in enumerate(literals.sides):
            for term in side:
                flip = is_negated
                if term in self.negations:
                    term, flip = self.negations[term], 1 - flip
                inner = self.junctions.get(term) if isinstance(term, Var) else None
                if inner and (inner.op is op) != flip:
                    sides[flip].extend(inner.args.literals.positive)
                    sides[1 - flip].extend(inner.args.literals.negative)
                    self._depth = max(self._depth, self.depths[inner.outputs[0]])
                else:
                    sides[flip].append(term)
        return Literals(tuple(dict.fromkeys(sides[0])), tuple(dict.fromkeys(sides[1])))


def _can_stand_for(heir: Var, var: Var) -> bool:
    return heir.type is Type.BOOL or var.type is not Type.BOOL


def _brief(table: tuple[int, ...]) -> Hashable:
    """Enough to tell most tables apart, at a cost that does not grow with them."""
    return len(table), table[:: len(table) // 16 + 1]
