"""What each Boolean stands for."""

from fzncc.ir.domain import INTEGERS, Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.linear import EQ, LE, NE
from fzncc.ir.ops.logic import AND, CLAUSE, IN, Junction
from fzncc.ir.statement import Role, Statement, has_any
from fzncc.ir.terms import Literals, Sum, Var, domain_of
from fzncc.passes.analysis.caching import per_module

LONGEST = 8
"""Of the equations that are looked into."""
LONGEST_CONJUNCTION = 32

Literal = tuple[Var, bool]


class Meanings:
    """`of[b]` is the predicate whose truth `b` is, and `clauses` are the clauses that must hold."""

    def __init__(self, module: Module) -> None:
        statements: list[Statement] = module.statements
        self.of = {s.outputs[0]: s for s in reversed(statements) if s.is_reified}
        soft = Role.SOFT
        self.clauses = [s for s in statements if s.must_hold and s.op is CLAUSE and s.role is soft]
        # The Booleans that state an equation when they are true, and those that do when they are false.
        self.equating_if_true: set[Var] = set()
        self.equating_if_false: set[Var] = set()
        self._subjects: dict[Var, list[Var]] = {}
        if self.clauses:
            self._find_equating()

    def _find_equating(self) -> None:
        if_true, if_false = self.equating_if_true, self.equating_if_false
        if_true.update([var for var, meaning in self.of.items() if meaning.op is EQ])
        if_false.update([var for var, meaning in self.of.items() if meaning.op is NE])
        if not if_true and not if_false:
            return
        for var, meaning in self.of.items():
            if meaning.op is AND and _has_literal(meaning.args.literals, if_true, if_false):
                if_true.add(var)
            elif meaning.op is CLAUSE and _has_literal(meaning.args.literals, if_false, if_true):
                if_false.add(var)

    def equating_clauses(self) -> list[Statement]:
        """The clauses with a literal that may state an equation. A quick way past all the others."""
        if_true, if_false = self.equating_if_true, self.equating_if_false
        if not if_true and not if_false:
            return []
        return [clause for clause in self.clauses if _has_literal(clause.args.literals, if_true, if_false)]

    def conjuncts(self, literal: Literal, most: int | None = LONGEST_CONJUNCTION) -> list[Literal]:
        """The literals of the conjunction that it is, or itself if they are more than `most`."""
        var, sign = literal
        meaning = self.of.get(var)
        if meaning and meaning.op is (AND if sign else CLAUSE) and (most is None or len(meaning.inputs) <= most):
            return [(part, is_positive == sign) for part, is_positive in literals_of(meaning)] or [literal]
        return [literal]

    def variables(self, literal: Literal) -> list[Var]:
        """Those that it is about, directly or as a junction."""
        truth = literal[0]
        if truth not in self._subjects:
            junction = self.of.get(truth)
            parts = junction.inputs if junction and isinstance(junction.op, Junction) else (truth,)
            about = [self.of[part].inputs if part in self.of else (part,) for part in parts[:LONGEST_CONJUNCTION]]
            self._subjects[truth] = [var for inputs in about for var in inputs[:LONGEST]]
        return self._subjects[truth]

    def equation(self, literal: Literal) -> Sum | None:
        meaning = self.of.get(literal[0])
        if not meaning or meaning.op is not (EQ if literal[1] else NE) or len(meaning.inputs) > LONGEST:
            return None
        form: Sum = meaning.args.form
        low, high = form.bounds()
        return form if len(form.variables) == 1 or (low in INTEGERS and high in INTEGERS) else None

    def test(self, literal: Literal) -> tuple[Var, Domain]:
        """The one variable that a literal is about, and the values that make it true."""
        var, sign = literal
        meaning = self.of.get(var)
        values = values_passing(meaning) if meaning else None
        if meaning is None or values is None:
            return var, domain_of(int(sign))
        tested = meaning.inputs[0]
        return tested, values if sign else tested.domain - values


@per_module
def meanings_of(module: Module) -> Meanings:
    return Meanings(module)


def _has_literal(literals: Literals, positive: set[Var], negative: set[Var]) -> bool:
    return has_any(literals.positive, positive) or has_any(literals.negative, negative)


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
