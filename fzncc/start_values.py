"""The `start` argument of the API: from values by the model's names to first values of the module's variables."""

from collections.abc import Collection, Mapping, Set, Sized
from numbers import Real
from typing import Any

from fzncc.ir.module import Module, Output
from fzncc.ir.ops.sets import SET_OF
from fzncc.ir.reals import is_within
from fzncc.ir.terms import Type, Var


class StartValues:
    """Call `apply` after each stage of a compilation, the frontend first. It raises a `ValueError` for bad values."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        self._unread = given
        self._sets: dict[Var, Collection[int]] = {}  # these wait until a pass has made a Boolean of each member

    def apply(self, stage: str, module: Module) -> None:
        given, self._unread = self._unread, {}
        for name, value in given.items():
            self._read(module, name, value)
        if self._sets:
            self._start_members(module)

    def _read(self, module: Module, name: str, given: Any) -> None:
        output = next((output for output in module.outputs if output.name == name), None)
        if output is None:
            known = ", ".join(output.name for output in module.outputs)
            raise ValueError(f"`{name}` is no output variable; there are: {known}")
        for term, value in zip(output.terms, _cells(output, given), strict=True):
            if not isinstance(term, Var) or value is None:
                continue
            if output.type is Type.SET:
                if not isinstance(value, Collection) or not all(_is_in(member, term) for member in value):
                    raise ValueError(f"the start value {value!r} of `{name}` is no subset of {term.domain}")
                self._sets[term] = value
            elif output.type is Type.FLOAT:
                if not isinstance(value, Real) or not is_within(float(value), term.interval):
                    raise ValueError(
                        "the start value {!r} of `{}` is outside {}..{}".format(value, name, *term.interval)
                    )
                module.start[term] = float(value)
            elif _is_in(value, term):
                module.start[term] = int(value)
            else:
                raise ValueError(f"the start value {value!r} of `{name}` is outside {term.domain}")

    def _start_members(self, module: Module) -> None:
        for statement in module.recovers:
            if statement.op is SET_OF and statement.outputs[0] in self._sets:
                chosen = self._sets.pop(statement.outputs[0])
                for member, value in zip(statement.args.members, statement.args.values, strict=True):
                    module.start[member] = int(value in chosen)


def _is_in(value: Any, var: Var) -> bool:
    try:
        return bool(value == int(value)) and int(value) in var.domain
    except (TypeError, ValueError, OverflowError):
        return False


def _cells(output: Output, given: Any) -> list[Any]:
    """The values row by row. An array may be given flat, or nested in its own shape."""
    if given is None:
        return [None] * len(output.terms)
    if output.type is Type.SET and output.index_sets is None:
        return [given]
    shape = [max(0, high - low + 1) for low, high in output.index_sets or ()]
    cells = [given]
    lengths: list[set[int]] = []
    while cells and all(map(_is_array, cells)) and not (output.type is Type.SET and len(lengths) == len(shape)):
        lengths.append({len(row) for row in cells})
        cells = [cell for row in cells for cell in row]
    if len(cells) != len(output.terms):
        raise ValueError(f"`{output.name}` needs {len(output.terms)} start values, not {len(cells)}")
    if cells and len(shape) > 1 and len(lengths) > 1 and lengths != [{length} for length in shape]:
        raise ValueError(f"the start values of `{output.name}` must have the shape {' by '.join(map(str, shape))}")
    return cells


def _is_array(value: Any) -> bool:
    return isinstance(value, Sized) and not isinstance(value, str | Set)
