"""Connectives over literals, and membership of a constant set."""

from collections.abc import Iterable, Sequence
from typing import ClassVar, NamedTuple

from fzncc.ir.domain import Domain
from fzncc.ir.operation import Narrowing, Predicate, declare
from fzncc.ir.ops.linear import EQ, LE, NE, equation
from fzncc.ir.statement import TRUE, Statement
from fzncc.ir.terms import Literals, Sum, Term, Var, are_distinct_variables, domain_of


def membership(x: Term, values: Domain) -> Sequence[Statement]:
    """The statement that `x` is one of the values, unless it can be no other."""
    return () if domain_of(x) <= values else (Statement(IN, (x, values)),)


def _variables(terms: Iterable[Term]) -> tuple[Var, ...]:
    return tuple([term for term in dict.fromkeys(terms) if isinstance(term, Var)])


class Connective(Predicate):
    class Operands(NamedTuple):
        literals: Literals


class Junction(Connective):
    """One literal with the deciding value gives that value to the whole."""

    deciding: ClassVar[int]

    def truth(self, args: Connective.Operands) -> bool | None:
        literals: Literals = args.literals
        positive, negative = literals.positive, literals.negative
        if are_distinct_variables(positive + negative):
            return None
        if self.deciding in positive or 1 - self.deciding in negative:
            return bool(self.deciding)
        if negative and positive and not set(positive).isdisjoint(negative):
            return bool(self.deciding)
        return None

    def slopes(self, args: Connective.Operands) -> Sequence[int]:
        literals: Literals = args.literals
        rising = [1 for x in literals.positive if isinstance(x, Var)]
        return rising + [-1 for x in literals.negative if isinstance(x, Var)]

    def simplify(self, statement: Statement) -> Sequence[Statement] | None:
        """Any constant literal is neutral here, or `truth` would have settled the statement."""
        literals: Literals = statement.args.literals
        positive, negative, result = literals.positive, literals.negative, statement.results[0]
        count = len(positive) + len(negative)
        if len(statement.inputs) < count or not are_distinct_variables(statement.inputs):
            return (statement.rewritten(self, (Literals(_variables(positive), _variables(negative)),)),)
        if count == 1:
            only = statement.inputs
            return (equation(statement, Sum((1,), only) if positive else Sum((-1,), only, 1)),)
        if statement.outputs:
            return None
        if result == 1 - self.deciding:
            values = [(x, result) for x in positive] + [(x, 1 - result) for x in negative]
            return [statement.rewritten(IN, (x, domain_of(value)), TRUE) for x, value in values]
        if result == 0:
            return (statement.rewritten(CLAUSE, (Literals(negative, positive),), TRUE),)
        return None


class Clause(Junction):
    name = "clause"
    deciding = 1

    def evaluate(self, literals: list[int]) -> bool:
        return any(literals)


class Conjunction(Junction):
    name = "and"
    deciding = 0

    def evaluate(self, literals: list[int]) -> bool:
        return all(literals)


class Parity(Connective):
    name = "xor"

    def evaluate(self, literals: list[int]) -> bool:
        return sum(literals) % 2 == 1

    def simplify(self, statement: Statement) -> Sequence[Statement] | None:
        """Between two variables, parity says that they are equal or opposite."""
        positive, negative = statement.args.literals.sides
        terms = (*positive, *negative, *statement.results)
        variables = [term for term in terms if isinstance(term, Var)]
        if len(variables) > 2:
            return None
        odd = (len(negative) + sum(term for term in terms if not isinstance(term, Var))) % 2
        form = Sum.of(zip((1, 1 if odd else -1), variables, strict=False), -odd)
        return (statement.rewritten(EQ, (form,), TRUE),)


class Membership(Predicate):
    name = "in"

    class Operands(NamedTuple):
        x: Term
        values: Domain

    def evaluate(self, x: int, values: Domain) -> bool:
        return x in values

    def truth(self, args: Operands) -> bool | None:
        domain = domain_of(args.x)
        common = domain & args.values
        return True if common == domain else None if common else False

    def simplify(self, statement: Statement) -> Sequence[Statement] | None:
        """A comparison is cheaper, and has a slope."""
        x, domain = statement.args.x, domain_of(statement.args.x)
        inside, outside = domain & statement.args.values, domain - statement.args.values
        if inside.is_fixed or outside.is_fixed:
            op, value = (EQ, inside.low) if inside.is_fixed else (NE, outside.low)
            return (statement.rewritten(op, (Sum((1,), (x,), -value),)),)
        if inside.high < outside.low:
            return (statement.rewritten(LE, (Sum((1,), (x,), -inside.high),)),)
        if outside.high < inside.low:
            return (statement.rewritten(LE, (Sum((-1,), (x,), inside.low),)),)
        return (statement.rewritten(self, (x, outside), TRUE),) if statement.results[0] == 0 else None

    def narrow(self, statement: Statement) -> Iterable[Narrowing]:
        return ((statement.args.x, statement.args.values),) if statement.must_hold else ()


CLAUSE = declare(Clause)
AND = declare(Conjunction)
XOR = declare(Parity)
IN = declare(Membership)
