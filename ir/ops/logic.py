"""Connectives over literals, and membership of a constant set."""

from fzncc.ir.domain import Domain
from fzncc.ir.operation import Kind, Predicate, declare


class Connective(Predicate):
    signature = {"literals": Kind.LITERALS}


class Clause(Connective):
    name = "clause"

    def evaluate(self, literals: list[int]) -> bool:
        return any(literals)


class Conjunction(Connective):
    name = "and"

    def evaluate(self, literals: list[int]) -> bool:
        return all(literals)


class Parity(Connective):
    name = "xor"

    def evaluate(self, literals: list[int]) -> bool:
        return sum(literals) % 2 == 1


class Membership(Predicate):
    name = "in"
    signature = {"x": Kind.TERM, "values": Kind.SET}

    def evaluate(self, x: int, values: Domain) -> bool:
        return x in values


CLAUSE = declare(Clause)
AND = declare(Conjunction)
XOR = declare(Parity)
IN = declare(Membership)
