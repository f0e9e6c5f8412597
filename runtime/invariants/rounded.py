"""Functions of floats, computed on the scaled integers that stand for them."""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.invariant import Invariant, Suggestion, suggestion
from cython.cimports.fzncc.runtime.support.native import ANY, Function, Int, Real, clamp
from cython.cimports.libc import math

from fzncc.runtime.program import Call

OF_TWO = ("times", "div", "pow")
TIMES = cython.declare(Int, OF_TWO.index("times"))
DIV = cython.declare(Int, OF_TWO.index("div"))
POW = cython.declare(Int, OF_TWO.index("pow"))
NEWTON_STEPS = cython.declare(Int, 3)  # towards a wanted result; each about doubles the correct digits


@cython.final
@cython.cclass
class Rounded(Invariant):
    x: Int
    y: Int
    x_unit: Real
    y_unit: Real
    unit: Real
    low: Int
    high: Int  # also the result where the function is undefined
    of_two: Int  # which of `OF_TWO` it is, or -1
    of_one: Function

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        args, name = call.args, call.kind.removeprefix("rounded_")
        self.x, self.y, self.low, self.high = args.x, args.y, args.low, args.high
        self.x_unit, self.y_unit, self.unit = args.x_unit, args.y_unit, args.unit
        self.of_two, self.of_one = OF_TWO.index(name) if name in OF_TWO else -1, function_named(name)
        self.watch(self.x, 0)
        if self.y != self.x:
            self.watch(self.y, 1)
        self.changed(0, 0, 0)

    @cython.cfunc
    def steps(self, x: Int, y: Int) -> Real:
        """The result in its unit, before it is rounded. A NaN or an infinity where it is undefined."""
        first, second = x * self.x_unit, y * self.y_unit
        if self.of_two == TIMES:
            return first * second / self.unit
        if self.of_two == DIV:
            return first / second / self.unit if second else math.NAN
        return (math.pow(first, second) if self.of_two == POW else self.of_one(first)) / self.unit

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        steps: Real = self.steps(self.values[self.x], self.values[self.y]) + 0.5
        self.publish(cython.cast(Int, math.floor(steps)) if self.low <= steps < self.high else self.high)

    @cython.cfunc
    def steps_with(self, slot: Int, value: Int) -> Real:
        x: Int = value if slot == self.x else self.values[self.x]
        return self.steps(x, value if slot == self.y else self.values[self.y])

    @cython.cfunc
    def suggest(self, output: Int, wanted: Int) -> Suggestion:
        """Newton's method on one operand."""
        if not self.input_count:
            return suggestion(-1, ANY)
        slot = self.input_slot(self.engine.random.below(self.input_count))
        if wanted == ANY:
            return suggestion(slot, ANY)
        low, high, value = self.engine.low[slot], self.engine.high[slot], self.values[slot]
        for _ in range(NEWTON_STEPS):
            beside: Int = value + 1 if value < high else value - 1
            here: Real = self.steps_with(slot, value)
            slope: Real = (self.steps_with(slot, beside) - here) * (beside - value)
            if not math.isfinite(slope) or slope == 0:
                return suggestion(slot, ANY)
            target: Real = math.fmin(math.fmax(value + (wanted - here) / slope, -(2.0**62)), 2.0**62)
            value = clamp(cython.cast(Int, math.floor(target + 0.5)), low, high)
        return suggestion(slot, value)


OF_ONE = ["abs", "sqrt", "exp", "ln", "log2", "log10", "sin", "cos", "tan", "asin", "acos", "atan"]
OF_ONE += ["sinh", "cosh", "tanh", "asinh", "acosh", "atanh"]


@cython.cfunc
@cython.exceptval(check=True)
def function_named(name: str) -> Function:
    """The C library's functions, in the order of `OF_ONE`. Python's `math` calls the same ones."""
    functions: Function[18] = [
        math.fabs, math.sqrt, math.exp, math.log, math.log2, math.log10, math.sin, math.cos, math.tan,
        math.asin, math.acos, math.atan, math.sinh, math.cosh, math.tanh, math.asinh, math.acosh, math.atanh,
    ]  # fmt: skip
    return functions[OF_ONE.index(name) if name in OF_ONE else 0]


KINDS = dict.fromkeys([f"rounded_{name}" for name in (*OF_TWO, *OF_ONE)], Rounded)
