"""The kinds of operand that an operation can declare."""

from enum import Enum
from typing import get_type_hints

from fzncc.ir.domain import Domain
from fzncc.ir.terms import Floats, FloatTerm, FloatTerms, Ints, Literals, SetTerm, Sum, Term, Terms


class Kind(Enum):
    """What an argument is in the IR. `evaluate` gets the same with values in place of variables."""

    TERM = "an integer"  # Var | int
    TERMS = "an array of integers"  # tuple of Var | int
    SUM = "a linear form"  # Sum; evaluates to an int
    LITERALS = "an array of literals"  # Literals; evaluates to a list of 0 and 1, negations applied
    SET_TERM = "a set"  # Var | Domain
    SET_TERMS = "an array of sets"  # tuple of Var | Domain
    INT = "a constant"  # int
    INTS = "an array of constants"  # tuple of int; equal tables are one object wherever they were one in the input
    SET = "a constant set"  # Domain
    FLOAT_TERM = "a float"  # Var | float
    FLOAT_TERMS = "an array of floats"  # tuple of Var | float
    FLOAT = "a constant float"  # float
    FLOATS = "an array of constant floats"  # tuple of float

    def __init__(self, description: str) -> None:
        self.holds_variables = "constant" not in description

    __hash__ = object.__hash__  # an enum's own hash is interpreted, and slow


KIND_OF_ANNOTATION = {
    Term: Kind.TERM,
    Terms: Kind.TERMS,
    Sum: Kind.SUM,
    Literals: Kind.LITERALS,
    SetTerm: Kind.SET_TERM,
    tuple[SetTerm, ...]: Kind.SET_TERMS,
    int: Kind.INT,
    Ints: Kind.INTS,
    Domain: Kind.SET,
    FloatTerm: Kind.FLOAT_TERM,
    FloatTerms: Kind.FLOAT_TERMS,
    float: Kind.FLOAT,
    Floats: Kind.FLOATS,
}


def kinds_of(operands: type) -> dict[str, Kind]:
    """For each field of an operation's `Operands`, its kind."""
    compiled_classes = {"Domain": Domain, "Literals": Literals, "Sum": Sum}  # a compiled module does not list them
    hints = get_type_hints(operands, localns=compiled_classes)
    return {name: KIND_OF_ANNOTATION[hint] for name, hint in hints.items()}
