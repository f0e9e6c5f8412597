"""Numbers the variables and copies the statements. All encoding is left to the runtime, which may never need it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from fzncc.backend.program_tables import integers
from fzncc.ir.domain import Domain
from fzncc.ir.module import Goal, Module
from fzncc.ir.operation import Kind
from fzncc.ir.ops.linear import LE
from fzncc.ir.ops.logic import IN, Connective
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Sum, Term, Var, domain_of
from fzncc.runtime.program import Call, Ints, named_operands
from fzncc.runtime.strategies.exact.problem import LARGEST, VALUE_CHOICES, VARIABLE_CHOICES, ExactProblem, RowKind, Rows

# A larger model would take too long to encode as a whole. Parts of it are still cut out of the program.
MOST_STATEMENTS = 400_000
MOST_TERMS = 3_000_000
REPRESENTABLE = Domain.between(-LARGEST, LARGEST)
ROW_NUMBERS = {kind.name.lower(): kind.value for kind in RowKind}


def lower_exact(module: Module, decisions: Sequence[Var]) -> ExactProblem | None:
    """None where the model is too large, or needs values that are."""
    structure = Role.STRUCTURE
    every: list[Statement] = module.statements
    statements: list[Statement] = [statement for statement in every if statement.role is not structure]
    if len(statements) > MOST_STATEMENTS or sum([len(statement.inputs) for statement in statements]) > MOST_TERMS:
        return None
    try:
        return ExactLowering(module, decisions).problem(statements)
    except OverflowError:
        return None


def branching_rules(module: Module, variables: list[Var]) -> Ints:
    rules = {
        each: (each.stage, VARIABLE_CHOICES.get(each.variable_choice, 0), VALUE_CHOICES.get(each.value_choice, 0))
        for each in set(module.branchings.values())
    }
    rows = [rules[module.branchings[var]] if var in module.branchings else (-1, 0, 0) for var in variables]
    return np.array(rows, np.int64).reshape(-1, 3)


class ExactLowering:
    def __init__(self, module: Module, decisions: Sequence[Var]) -> None:
        self.module = module
        self.views: dict[Term, int] = {}  # twice the number of each variable and constant; one more is its negation
        self.domains: list[Domain] = []  # by number
        self.view(0)
        for var in decisions:
            self.view(var)
        self.heads: list[int] = []  # four for each row: its kind, result, constant and end
        self.row_operands: list[Term] = []
        self.coefficients: list[int] = []
        self.calls: list[Call] = []
        self.call_starts = [0]
        self.call_variables: list[Var] = []
        self.arrays: dict[int, tuple[int, ...]] = {}  # by identity, since many elements read one array

    def view(self, term: Term) -> int:
        """A term that is asked for the first time gets the next number."""
        view = self.views.get(term)
        if view is None:
            view = self.views[term] = 2 * len(self.domains)
            self.domains.append(domain_of(term))
        return view

    def problem(self, statements: list[Statement]) -> ExactProblem:
        for statement in statements:
            if statement.must_hold and self.narrow(statement):
                continue
            if statement.op.name in ROW_NUMBERS:
                self.add_row(statement)
            else:
                self.add_call(statement)
        rows, module = self.rows(), self.module
        objective = -1 if module.goal is Goal.SATISFY else self.view(module.objective) ^ (module.goal is Goal.MAXIMIZE)
        named = [var for var in module.annotated if var in self.views]
        annotated, branchings = self.numbered(named), branching_rules(module, named)
        scopes = np.array(self.call_starts, np.int64), self.numbered(self.call_variables)
        domains, complete = self.representable_domains()
        low, high = integers([d.low for d in domains]), integers([d.high for d in domains])
        holes = {2 * number: domain.ranges for number, domain in enumerate(domains) if domain.has_holes}
        return ExactProblem(low, high, holes, rows, self.calls, *scopes, annotated, branchings, objective, complete)

    def narrow(self, statement: Statement) -> bool:
        """Take a guard into its variable's domain, which may then fit where the definition's whole range does not."""
        if statement.op is IN:
            term, allowed = statement.args.x, statement.args.values
        elif statement.op is LE and len(statement.inputs) == 1:
            form = statement.args.form
            (weight,), (term,), constant = form.coefficients, form.variables, form.constant
            bound = -constant // abs(weight)
            low, high = term.domain.low, term.domain.high
            allowed = Domain.between(low, bound) if weight > 0 else Domain.between(-bound, high)
        else:
            return False
        number = self.view(term) // 2
        narrowed = self.domains[number] & allowed
        if narrowed:
            self.domains[number] = narrowed
        return bool(narrowed)

    def add_row(self, statement: Statement) -> None:
        if isinstance(statement.op, Connective):
            literals: Literals = statement.args.literals
            self.row_operands += literals.positive + literals.negative
            for _ in literals.positive:
                self.coefficients.append(1)
            for _ in literals.negative:
                self.coefficients.append(-1)
            constant = 0
        else:
            form: Sum = statement.args.form
            self.row_operands += form.variables
            self.coefficients += form.coefficients
            constant = form.constant
        self.heads += ROW_NUMBERS[statement.op.name], self.view(statement.results[0]), constant, len(self.row_operands)

    def add_call(self, statement: Statement) -> None:
        args = named_operands(statement.args._fields, map(self.argument, statement.op.kinds, statement.args))
        self.calls.append(Call(statement.op.name, args, tuple([self.view(x) for x in statement.results])))
        self.call_variables += statement.variables
        self.call_starts.append(len(self.call_variables))

    def numbered(self, terms: Sequence[Term]) -> Ints:
        return integers([self.view(term) for term in terms])

    def rows(self) -> Rows:
        kinds, results, constants, ends = integers(self.heads).reshape(-1, 4).T
        terms = self.numbered(self.row_operands)
        return Rows(kinds, results, constants, np.append(0, ends), terms, integers(self.coefficients))

    def argument(self, kind: Kind, arg: Any) -> Any:
        if kind is Kind.TERM:
            return self.view(arg)
        if kind is Kind.TERMS:
            if id(arg) not in self.arrays:
                self.arrays[id(arg)] = tuple([self.view(term) for term in arg])
            return self.arrays[id(arg)]
        return arg.ranges if kind is Kind.SET else None if kind.holds_variables else arg

    def representable_domains(self) -> tuple[list[Domain], bool]:
        """And whether none had to be cut."""
        domains = self.domains
        wide = [number for number, domain in enumerate(domains) if domain.low < -LARGEST or domain.high > LARGEST]
        for number in wide:
            domains[number] &= REPRESENTABLE
        if not all(domains):
            raise OverflowError
        return domains, not wide
