"""What every operation declares. Passes ask these declarations, and hold no lists of names."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from enum import Enum
from typing import Any, ClassVar, TypeVar

from fzncc.ir.domain import BOOLEANS, Domain
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Ints, Literals, SetTerm, Sum, Term, Terms, Type, Var

SATURATED = 2**62

Narrowing = tuple[Term, Domain]
"""A term, and a set that it must lie in."""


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

    def __init__(self, description: str) -> None:
        self.holds_variables = "constant" not in description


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
}


class Operation:
    """A function from operands to results. A predicate is a function with one Boolean result.

    `Operands` declares the operands' names and types once. A statement's `args` is an instance of it:

        tasks: Cumulative.Operands = statement.args
        tasks.capacity
    """

    name: ClassVar[str]
    Operands: ClassVar[Any]  # a NamedTuple; each field's annotation is one of those in `KIND_OF_ANNOTATION`
    builtin_name: ClassVar[str] = ""  # of a FlatZinc predicate whose arguments are the operands and then any result
    result_type: ClassVar[Type] = Type.INT
    is_predicate: ClassVar[bool] = False
    is_structure: ClassVar[bool] = False  # it constrains nothing, and stands only in that role
    many_results: ClassVar[bool] = False  # `evaluate` and `bounds` return a sequence, one entry for each result
    saturates: ClassVar[bool] = False  # the search holds the result to `SATURATED`, either way
    permutes: ClassVar[bool] = False  # moves can keep it true by exchanging the values of its first array

    evaluate: Callable[..., Any]
    """The exact meaning, on the arguments' values. None where the function is undefined: the statement is false."""

    bounds: Callable[..., Any]
    """From the arguments: a range that holds the result for all values of their variables, even where undefined."""

    def __init__(self) -> None:
        self.signature = {name: KIND_OF_ANNOTATION[type] for name, type in self.Operands.__annotations__.items()}
        self.kinds = tuple(self.signature.values())
        self._variable_kinds = [(i, kind) for i, kind in enumerate(self.kinds) if kind.holds_variables]

    def inputs(self, args: Any) -> tuple[Var, ...]:
        terms: tuple[Any, ...] = ()
        for position, kind in self._variable_kinds:
            arg = args[position]
            if kind is Kind.SUM:
                terms += arg.variables
            elif kind is Kind.LITERALS:
                terms += arg.positive + arg.negative
            else:
                terms += arg if isinstance(arg, tuple) else (arg,)
        return tuple([term for term in terms if isinstance(term, Var)])

    def result_count(self, args: Any) -> int:
        return len(self.bounds(*args)) if self.many_results else 1

    def flaw(self, args: Any) -> str | None:
        """What makes well-typed arguments malformed, such as lengths that differ."""
        return None

    def extent(self, args: Any) -> int:
        """A bound on the magnitude of what the search computes from the arguments on the way to the results."""
        return 0

    def preconditions(self, statement: Statement) -> Sequence[Statement]:
        """Predicates that all hold exactly where the function is defined; none if the domains see to that.

        Definitions of variables of their own may come first.
        """
        return ()

    def image(self, args: Any) -> Sequence[Domain]:
        """For each result, a set that holds it wherever the function is defined. It may have holes."""
        if self.many_results:
            return [Domain.between(*bounds) for bounds in self.bounds(*args)]
        return (Domain.between(*self.bounds(*args)),)

    def truth(self, args: Any) -> bool | None:
        """A predicate's value, where the domains plainly decide it."""
        return None

    def slopes(self, args: Any) -> Sequence[int] | None:
        """For each of the `inputs`: 1 if no result falls as it grows, -1 if none rises, else 0. None is all 0."""
        return None

    def simplify(self, statement: Statement) -> Sequence[Statement] | None:
        """Simpler statements that mean the same within the domains, or None to keep this one."""
        return None

    def narrow(self, statement: Statement) -> Iterable[Narrowing]:
        """Domains that the arguments' variables lie in wherever the statement holds."""
        return ()

    def definable(self, statement: Statement) -> Sequence[Var]:
        """The variables that the statement can compute from its other ones."""
        return [var for var in statement.outputs if var not in statement.inputs]

    def solved_for(self, statement: Statement, var: Var) -> Sequence[Statement]:
        """Statements that mean the same, the first of which has `var`, one of the definable, among its results."""
        return (statement,)

    def __repr__(self) -> str:
        return self.name


_ANY_TRUTH = (BOOLEANS,)


class Predicate(Operation):
    result_type = Type.BOOL
    is_predicate = True

    def bounds(self, *args: Any) -> tuple[int, int]:
        return 0, 1

    def image(self, args: Any) -> Sequence[Domain]:
        return _ANY_TRUTH


OPERATIONS: dict[str, Operation] = {}
_Declared = TypeVar("_Declared", bound=Operation)


def declare(declaration: type[_Declared]) -> _Declared:
    """Make an operation's one instance, known by its name to the readers."""
    operation = OPERATIONS[declaration.name] = declaration()
    return operation


def unequal_lengths(**arrays: Sequence[Any]) -> str | None:
    if len({len(array) for array in arrays.values()}) <= 1:
        return None
    return "lengths differ: " + ", ".join(f"{len(array)} {name}" for name, array in arrays.items())
