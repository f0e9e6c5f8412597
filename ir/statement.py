"""A statement says `results = operation(arguments)`; its role says how the search keeps that true."""

from __future__ import annotations

from collections.abc import Mapping
from enum import Enum
from typing import TYPE_CHECKING, Any

from fzncc.ir.terms import Literals, Sum, Var

if TYPE_CHECKING:
    from fzncc.ir.operation import Operation

TRUE = (1,)
"""The results of a predicate that must hold."""


class Role(Enum):
    SOFT = "soft"  # may be violated during the search, at a price
    GUARD = "guard"  # soft, and keeps a definition in its declared domain or a partial function defined
    DEF = "def"  # computes its results
    IMPLICIT = "implicit"  # true at the start and kept true by the moves
    IMPLIED = "implied"  # follows from the other statements, so it has no price; propagation still uses it
    STRUCTURE = "structure"  # constrains nothing: describes a route or a schedule to the strategy for it
    RECOVER = "recover"  # computes variables that are no longer in the search, when a solution is printed


class Statement:
    """Never changed once built, so that the input's statements outlive the passes for the final check."""

    __slots__ = ("args", "hint", "inputs", "line", "op", "outputs", "results", "role")

    def __init__(
        self,
        op: Operation,
        args: tuple[Any, ...],
        results: tuple[Any, ...] = TRUE,
        role: Role = Role.SOFT,
        line: int = 0,
        hint: Var | None = None,
    ) -> None:
        self.op = op
        self.args: Any = args if type(args) is op.Operands else tuple.__new__(op.Operands, args)
        self.results = results
        self.role = role
        self.line = line  # in the FlatZinc; 0 where there is none
        self.hint = hint  # the variable that `defines_var` names
        self.inputs = op.inputs(args)  # the variables among the arguments, with repeats
        self.outputs: tuple[Var, ...]  # the variables among the results
        if len(results) == 1:
            self.outputs = results if isinstance(results[0], Var) else ()
        else:
            self.outputs = tuple([result for result in results if isinstance(result, Var)])

    @property
    def variables(self) -> tuple[Var, ...]:
        return self.inputs + self.outputs

    @property
    def must_hold(self) -> bool:
        """Is this a predicate that is neither reified nor negated?"""
        return self.op.is_predicate and self.results == TRUE

    def with_role(self, role: Role) -> Statement:
        copy = Statement.__new__(Statement)  # most statements come by here, so the inputs are not gathered again
        copy.op, copy.args, copy.results, copy.role = self.op, self.args, self.results, role
        copy.line, copy.hint, copy.inputs, copy.outputs = self.line, self.hint, self.inputs, self.outputs
        return copy

    def rewritten(self, op: Operation, args: tuple[Any, ...], results: tuple[Any, ...] | None = None) -> Statement:
        """Another statement in this one's role and place."""
        return Statement(op, args, self.results if results is None else results, self.role, self.line, self.hint)

    def substituted(self, replacements: Mapping[Var, Any]) -> Statement:
        args = tuple(
            [
                _substitute(arg, replacements) if kind.holds_variables else arg
                for kind, arg in zip(self.op.kinds, self.args, strict=True)
            ]
        )
        hint = self.hint and replacements.get(self.hint, self.hint)
        results = _substitute(self.results, replacements)
        return Statement(self.op, args, results, self.role, self.line, hint if isinstance(hint, Var) else None)

    def __repr__(self) -> str:
        return f"{self.role.value} {self.results} = {self.op.name} {self.args}"


def _substitute(arg: Any, replacements: Mapping[Var, Any]) -> Any:
    if isinstance(arg, Sum):
        return Sum.of([(c, replacements.get(var, var)) for c, var in arg.items()], arg.constant)
    if isinstance(arg, Literals):
        return Literals(_substitute(arg.positive, replacements), _substitute(arg.negative, replacements))
    if isinstance(arg, tuple):
        return tuple(map(replacements.get, arg, arg))
    return replacements.get(arg, arg)
