"""What each Boolean stands for."""

from fzncc.ir.domain import INTEGERS, Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.linear import EQ, LE, NE
from fzncc.ir.ops.logic import AND, CLAUSE, IN, Junction
from fzncc.ir.statement import TRUE, Role, Statement
from fzncc.ir.terms import Sum, Var, domain_of

LONGEST = 8
"""Of the equations that are looked into."""
LONGEST_CONJUNCTION = 32

Literal = tuple[Var, bool]


class Meanings:
    def __init__(self, module: Module) -> None:
        self.of = {s.outputs[0]: s for s in reversed(module.statements) if s.outputs and s.op.is_predicate}
        self.clauses = [s for s in module.statements if s.op is CLAUSE and s.results == TRUE and s.role is Role.SOFT]
        self.equating = self._equating() if self.clauses else (set(), set())

    def _equating(self) -> tuple[set[Var], set[Var]]:
        """The Booleans that state an equation when true, and those that do when false."""
        positive = {var for var, meaning in self.of.items() if meaning.op is EQ}
        negative = {var for var, meaning in self.of.items() if meaning.op is NE}
        for var, meaning in self.of.items() if positive or negative else ():
            if meaning.op is AND:
                if not (
                    positive.isdisjoint(meaning.args[0].positive) and negative.isdisjoint(meaning.args[0].negative)
                ):
                    positive.add(var)
            elif meaning.op is CLAUSE and not (
                negative.isdisjoint(meaning.args[0].positive) and positive.isdisjoint(meaning.args[0].negative)
            ):
                negative.add(var)
        return positive, negative

    def equating_clauses(self) -> list[Statement]:
        """The clauses with a literal that may state an equation. A quick way past all the others."""
        positive, negative = (side.isdisjoint for side in self.equating)
        return [s for s in self.clauses if not (positive(s.args[0].positive) and negative(s.args[0].negative))]

    def conjuncts(self, literal: Literal) -> list[Literal]:
        var, sign = literal
        meaning = self.of.get(var)
        if meaning and meaning.op is (AND if sign else CLAUSE) and 0 < len(meaning.inputs) <= LONGEST_CONJUNCTION:
            return [(part, is_positive == sign) for part, is_positive in literals_of(meaning)] or [literal]
        return [literal]

    def variables(self, literal: Literal) -> list[Var]:
        """Those that it is about, directly or as a junction."""
        junction = self.of.get(literal[0])
        parts = junction.inputs if junction and isinstance(junction.op, Junction) else literal[:1]
        about = [self.of[part].inputs if part in self.of else (part,) for part in parts[:LONGEST_CONJUNCTION]]
        return [var for inputs in about for var in inputs[:LONGEST]]

    def equation(self, literal: Literal) -> Sum | None:
        meaning = self.of.get(literal[0])
        if not meaning or meaning.op is not (EQ if literal[1] else NE) or len(meaning.inputs) > LONGEST:
            return None
        form: Sum = meaning.args[0]
        return form if len(form.variables) == 1 or all(bound in INTEGERS for bound in form.bounds()) else None

    def test(self, literal: Literal) -> tuple[Var, Domain]:
        """The one variable that a literal is about, and the values that make it true."""
        var, sign = literal
        meaning = self.of.get(var)
        values = values_passing(meaning) if meaning else None
        if meaning is None or values is None:
            return var, domain_of(int(sign))
        tested = meaning.inputs[0]
        return tested, values if sign else tested.domain - values


def values_passing(test: Statement) -> Domain | None:
    """Of a comparison's only variable."""
    if len(test.inputs) != 1 or test.op not in (EQ, NE, LE, IN):
        return None
    values = test.inputs[0].domain
    for _, allowed in test.op.narrow(Statement(test.op, test.args)):
        values &= allowed
    return values


def literals_of(statement: Statement) -> list[Literal]:
    """Empty if a constant is among them, which folding has yet to remove."""
    positive, negative = statement.args.literals.sides
    if len(statement.inputs) < len(positive) + len(negative):
        return []
    return list(dict.fromkeys([(var, True) for var in positive] + [(var, False) for var in negative]))


def solved(form: Sum, var: Var) -> Sum:
    """What makes the form zero, for a variable with a coefficient of 1 or -1."""
    return form.without(var).scaled(-form.coefficient_of(var))
