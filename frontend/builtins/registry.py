"""The builtins, by name and number of arguments."""

from collections.abc import Callable
from typing import Any, NamedTuple

from fzncc.frontend.emitter import Emitter, Lowering
from fzncc.frontend.symbols import Shape
from fzncc.ir.errors import InputError
from fzncc.ir.operation import Operation, unequal_lengths


class Builtin(NamedTuple):
    shapes: tuple[Shape, ...]
    lower: Lowering

    def controlled(self, control: Callable[..., None]) -> "Builtin":
        """The same with a Boolean at the end, which `control` ties to it."""
        lower = self.lower
        return Builtin((*self.shapes, Shape.VAR_BOOL), lambda emit, *args: control(emit, lower, *args))


BUILTINS: dict[str, list[Builtin]] = {}
_SUFFIXES: dict[str, Callable[..., None]] = {"_reif": Emitter.reify, "_imp": Emitter.imply}


def builtin(names: str, *shapes: Shape, with_result: bool = False) -> Callable[[Lowering], Lowering]:
    """Declare a lowering. `with_result`: as in `bool_and(a, b, r)`, it is reified by one more argument alone."""

    def register(lower: Lowering) -> Lowering:
        plain = Builtin(shapes, lower)
        for name in names.split():
            BUILTINS.setdefault(name, []).extend([plain, plain.controlled(Emitter.reify)] if with_result else [plain])
        return lower

    return register


def predicate(op: Operation, *constants: Any) -> Lowering:
    """For a builtin that has the operation's own arguments, but for these last ones."""
    return lambda emit, *args: emit.require(op, *args, *constants)


def function(op: Operation) -> Lowering:
    """For a builtin that has the operation's own arguments, and then its result."""
    return lambda emit, *args: emit.equate(args[-1], op, *args[:-1])


def check_lengths(**arrays: tuple[Any, ...]) -> None:
    if flaw := unequal_lengths(**arrays):
        raise InputError(flaw)


def find_builtin(name: str, arity: int) -> Builtin:
    candidates = _candidates(name.removeprefix("fzn_").removeprefix("fzncc_"))
    if not candidates:
        raise InputError(f"unknown predicate {name}")
    for candidate in candidates:
        if len(candidate.shapes) == arity:
            return candidate
    counts = " or ".join(map(str, sorted({len(candidate.shapes) for candidate in candidates})))
    raise InputError(f"{name} takes {counts} argument{'s' * (counts != '1')}, not {arity}")


def _candidates(name: str) -> list[Builtin]:
    for suffix, control in _SUFFIXES.items():
        if name.endswith(suffix):
            return [plain.controlled(control) for plain in BUILTINS.get(name.removesuffix(suffix), ())]
    return BUILTINS.get(name, [])
