"""A statement says `results = operation(operands)`; its role says how the search keeps that true.

Statements and operations are defined together, since an operation's methods rewrite the statements that apply it.
Passes ask those methods, and hold no lists of operations' names.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from enum import Enum
from importlib import import_module
from typing import Any, ClassVar

from fzncc.ir.domain import Domain
from fzncc.ir.kinds import kinds_of
from fzncc.ir.signals import check_signals
from fzncc.ir.terms import Ints, Literals, Sum, Term, Terms, Type, Var, Vars, sum_of, variables_among

TRUE = (1,)
"""The results of a predicate that must hold."""

Results = tuple[Any, ...]

Narrowing = tuple[Term, Domain]
"""A term, and a set that it must lie in."""


class Role(Enum):
    SOFT = "soft"  # may be violated during the search, at a price
    GUARD = "guard"  # soft, and keeps a definition in its declared domain or a partial function defined
    DEF = "def"  # computes its results
    IMPLICIT = "implicit"  # true at the start and kept true by the moves
    IMPLIED = "implied"  # follows from the other statements, so it has no price; propagation still uses it
    STRUCTURE = "structure"  # constrains nothing: describes a route or a schedule to the strategy for it
    RECOVER = "recover"  # computes variables that are no longer in the search, when a solution is printed

    __hash__ = object.__hash__  # an enum's own hash is interpreted, and slow


_DEF = Role.DEF  # an enum looks its members up slowly


class Statement:
    """Never changed once built, so that the input's statements outlive the passes for the final check."""

    def __init__(
        self,
        op: Operation,
        args: Any,
        results: tuple[Any, ...] = TRUE,
        role: Role = Role.SOFT,
        line: int = 0,
        hint: Var | None = None,
    ) -> None:
        check_signals()  # every long loop of the compiler makes statements, so this is where it can be interrupted
        operands = op.Operands
        self.op = op
        self.args: Any = args if type(args) is operands else _new_tuple(operands, args)
        self.results = results
        self.role = role
        self.line = line  # in the FlatZinc; 0 where there is none
        self.hint = hint  # the variable that `defines_var` names
        self.inputs = inputs_of(op.variable_operands, args)  # the variables among the operands, with repeats
        self.outputs = variables_among(results)
        self.must_hold = not self.outputs and op.is_predicate and results == TRUE  # neither reified nor negated
        self.is_reified = len(self.outputs) > 0 and op.is_predicate  # a predicate whose truth is a variable
        self.is_definition = role is _DEF
        self.place = self.index_number = 0  # kept by `StatementIndex`, and no part of what the statement means

    @property
    def variables(self) -> tuple[Var, ...]:
        return self.inputs + self.outputs

    def with_role(self, role: Role) -> Statement:
        copy: Statement = Statement.__new__(Statement)  # most statements come by here, so the inputs are reused
        copy.op, copy.args, copy.results, copy.role = self.op, self.args, self.results, role
        copy.line, copy.hint, copy.inputs, copy.outputs = self.line, self.hint, self.inputs, self.outputs
        copy.must_hold, copy.is_reified, copy.is_definition = self.must_hold, self.is_reified, role is _DEF
        return copy

    def rewritten(self, op: Operation, args: Any, results: Results | None = None) -> Statement:
        """Another statement in this one's role and place."""
        return Statement(op, args, self.results if results is None else results, self.role, self.line, self.hint)

    def substituted(self, replacements: Mapping[Var, Any]) -> Statement:
        args = self.args
        if has_any(self.inputs, replacements):
            args = list(args)
            for position in self.op.variable_operands:
                args[position] = substitute(args[position], replacements)
        results = substitute(self.results, replacements) if has_any(self.outputs, replacements) else self.results
        hint = self.hint if self.hint is None else replacements.get(self.hint, self.hint)
        return Statement(self.op, args, results, self.role, self.line, hint if isinstance(hint, Var) else None)

    def touches(self, variables: Container[Any]) -> bool:
        """Is any of the variables among its inputs or outputs?"""
        return has_any(self.inputs, variables) or has_any(self.outputs, variables)

    def __reduce__(self) -> tuple[object, ...]:
        check_signals()  # sending a large module to a worker takes seconds
        return Statement, (self.op, tuple(self.args), self.results, self.role, self.line, self.hint)

    def __repr__(self) -> str:
        return f"{self.role.value} {self.results} = {self.op.name} {self.args}"


class Operation:
    """A function from operands to results. A predicate is a function with one Boolean result.

    `Operands` declares the operands' names and types once. A statement's `args` is an instance of it:

        tasks: Cumulative.Operands = statement.args
        tasks.capacity
    """

    name: ClassVar[str]
    Operands: ClassVar[Any]  # a NamedTuple; each field's annotation is one of those in `kinds.py`
    builtin_name: ClassVar[str] = ""  # of a FlatZinc predicate whose arguments are the operands and then any result
    result_type: ClassVar[Type] = Type.INT
    is_predicate: ClassVar[bool] = False
    is_structure: ClassVar[bool] = False  # it constrains nothing, and stands only in that role
    only_recovers: ClassVar[bool] = False  # the search cannot compute it, so it stands only in that role
    on_floats: ClassVar[bool] = False  # it is a `FloatOperation`, which only `scale-floats` among the passes reads
    many_results: ClassVar[bool] = False  # `evaluate` and `bounds` return a sequence, one entry for each result
    saturates: ClassVar[bool] = False  # the search holds the result to `SATURATED`, either way
    permutes: ClassVar[bool] = False  # moves can keep it true by exchanging the values of its first array

    evaluate: Callable[..., Any]
    """The exact meaning, on the arguments' values. None where the function is undefined: the statement is false."""

    bounds: Callable[..., Any]
    """From the arguments: a range that holds the result for all values of their variables, even where undefined."""

    def __init__(self) -> None:
        self.signature = kinds_of(self.Operands)
        self.kinds = tuple(self.signature.values())
        self.variable_operands = tuple([position for position, kind in enumerate(self.kinds) if kind.holds_variables])

    def inputs(self, args: Any) -> tuple[Var, ...]:
        """The variables among the operands, with repeats."""
        return inputs_of(self.variable_operands, args)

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

    def __reduce__(self) -> tuple[object, ...]:
        return _operation_named, (self.name,)

    def __repr__(self) -> str:
        return self.name


OPERATIONS: dict[str, Operation] = {}
"""Each operation's one instance, by its name."""


def _operation_named(name: str) -> Operation:
    import_module("fzncc.ir.ops")
    return OPERATIONS[name]


_new_tuple = tuple.__new__  # a NamedTuple's own constructor is interpreted


def inputs_of(positions: Ints, args: Any) -> Vars:
    inputs: tuple[Var, ...] = ()
    for position in positions:
        arg = args[position]
        if isinstance(arg, Sum):
            form: Sum = arg
            inputs += form.variables
        elif isinstance(arg, Literals):
            literals: Literals = arg
            inputs += variables_among(literals.positive + literals.negative)
        elif isinstance(arg, tuple):
            inputs += variables_among(arg)
        elif isinstance(arg, Var):
            inputs += (arg,)
    return inputs


def has_any(variables: Terms, wanted: Container[Any]) -> bool:
    for var in variables:  # noqa: SIM110 (compiled, a loop is much faster than a generator)
        if var in wanted:
            return True
    return False


def substitute(arg: Any, replacements: Mapping[Var, Any]) -> Any:
    if isinstance(arg, tuple):
        return tuple([replacements[term] if term in replacements else term for term in arg])  # noqa: SIM401
    if isinstance(arg, Sum):
        form: Sum = arg
        return sum_of(form.coefficients, substitute(form.variables, replacements), form.constant)
    if isinstance(arg, Literals):
        literals: Literals = arg
        return Literals(substitute(literals.positive, replacements), substitute(literals.negative, replacements))
    return replacements.get(arg, arg)
