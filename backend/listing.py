"""A program as text, one line for each slot, penalty and neighbourhood."""

from typing import Any

import numpy as np
from jinja2 import Environment, PackageLoader

from fzncc.backend.lower import Lowered
from fzncc.ir.operation import OPERATIONS, Kind
from fzncc.runtime.program import Call, Shape, Sums

SHAPES = {
    Shape.PLAIN: "{}",
    Shape.EXCESS: "max(0, {})",
    Shape.MAGNITUDE: "abs({})",
    Shape.IS_ZERO: "[{} = 0]",
    Shape.NOT_ZERO: "[{} != 0]",
    Shape.NOT_POSITIVE: "[{} <= 0]",
}
LONGEST_TABLE = 24  # of constants, shown whole


def listing(lowered: Lowered) -> str:
    environment = Environment(loader=PackageLoader("fzncc.backend", "."), trim_blocks=True, lstrip_blocks=True)
    return environment.get_template("listing.txt.j2").render(program=lowered.program, text=Text(lowered))


class Text:
    def __init__(self, lowered: Lowered) -> None:
        self.program, self.names = lowered.program, lowered.names

    def slot(self, slot: int) -> str:
        program = self.program
        if slot in self.names:
            return f"%{self.names[slot].name}"
        if program.low[slot] == program.high[slot] and not program.levels[slot]:
            return str(program.low[slot])
        return "$target" if slot == program.target else f"${slot}"

    def row(self, sums: Sums, row: int) -> str:
        span = slice(sums.starts[row], sums.starts[row + 1])
        terms = [(c, self.slot(slot)) for c, slot in zip(sums.coefficients[span], sums.slots[span], strict=True)]
        parts = [f"{'-' if c < 0 else '+'} {'' if abs(c) == 1 else f'{abs(c)}*'}{name}" for c, name in terms]
        if (constant := sums.constants[row]) or not parts:
            parts.append(f"{'-' if constant < 0 else '+'} {abs(constant)}")
        text = " ".join(parts)
        return SHAPES[Shape(sums.shapes[row])].format(text[2:] if text[0] == "+" else "-" + text[2:])

    def call(self, call: Call) -> str:
        kinds = OPERATIONS[call.kind].kinds if call.kind in OPERATIONS else ()
        if len(kinds) != len(call.args):  # a comparison or the backend's own: slots first, and then constants
            kinds = (Kind.TERMS, *[Kind.INTS] * (len(call.args) - 1))
        return f"{call.kind} " + ", ".join(map(self.argument, kinds, call.args))

    def argument(self, kind: Kind, arg: Any) -> str:
        show = self.slot if kind.holds_variables else str
        if not isinstance(arg, np.ndarray):
            return show(arg)
        if kind is Kind.SET:
            return "{" + ", ".join(f"{low}..{high}" for low, high in arg.reshape(-1, 2)) + "}"
        if not kind.holds_variables and len(arg) > LONGEST_TABLE:
            return f"[{len(arg)} constants]"
        return "[" + ", ".join(map(show, arg.tolist())) + "]"

    def computed(self) -> list[tuple[int, str, str]]:
        """Level, slots and formula, in the order of evaluation."""
        program = self.program
        formulas = [((slot,), self.row(program.sums, row)) for row, slot in enumerate(program.sum_slots.tolist())]
        formulas += [((slot,), f"[{self.slot(x)} = {value}]") for slot, x, value in program.literals.tolist()]
        formulas += [(call.outputs, self.call(call)) for call in program.invariants]  # type: ignore[misc]
        formulas.sort(key=lambda formula: (program.levels[formula[0][0]], formula[0]))
        return [(program.levels[slots[0]], ", ".join(map(self.slot, slots)), formula) for slots, formula in formulas]
