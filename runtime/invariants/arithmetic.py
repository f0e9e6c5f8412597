"""Functions of one or two integers. An undefined one gives 0, and a product or a power stops at 2^62."""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.invariant import Invariant, Suggestion, suggestion
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int, Real, clamp, magnitude, product_overflows
from cython.cimports.libc.math import sqrt

from fzncc.runtime.program import ROOT_SCALE, Call

SATURATED = cython.declare(Int, 2**62)
SCALE = cython.declare(Real, ROOT_SCALE)
TRIED_VALUES = cython.declare(Int, 8)


@cython.cfunc
@cython.inline
def product(x: Int, y: Int) -> Int:
    result: Int = 0
    if product_overflows(x, y, cython.address(result)):
        return SATURATED if (x < 0) == (y < 0) else -SATURATED
    return result


@cython.cclass
class Binary(Invariant):
    x: Int
    y: Int
    low: Int
    high: Int

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        self.x, self.y = call.args.x, call.args.x if call.kind == "root" else call.args.y
        self.low, self.high = engine.low[self.output], engine.high[self.output]
        self.watch(self.x, 0)
        if self.y != self.x:
            self.watch(self.y, 1)
        self.changed(0, 0, 0)

    @cython.cfunc
    def of(self, x: Int, y: Int) -> Int:
        return 0

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        self.publish(clamp(self.of(self.values[self.x], self.values[self.y]), self.low, self.high))

    @cython.cfunc
    def suggest(self, output: Int, wanted: Int) -> Suggestion:
        """The best of a few values for one operand, the first of them by the inverse function."""
        if not self.input_count:
            return suggestion(-1, ANY)
        slot = self.input_slot(self.engine.random.below(self.input_count))
        if wanted == ANY:
            return suggestion(slot, ANY)
        low, high = self.engine.low[slot], self.engine.high[slot]
        best, least = ANY, abs(cython.cast(Real, self.values[self.output]) - wanted)
        value = clamp(self.inverse(slot == self.x, wanted), low, high)
        for _ in range(TRIED_VALUES):
            x = value if slot == self.x else self.values[self.x]
            miss = abs(cython.cast(Real, self.of(x, value if slot == self.y else self.values[self.y])) - wanted)
            if miss < least:
                best, least = value, miss
            if least == 0:
                break
            value = self.engine.random.between(low, high)
        return suggestion(slot, best)

    @cython.cfunc
    def inverse(self, of_x: Flag, wanted: Int) -> Int:
        return wanted


@cython.final
@cython.cclass
class Times(Binary):
    @cython.cfunc
    def of(self, x: Int, y: Int) -> Int:
        return product(x, y)

    @cython.cfunc
    def inverse(self, of_x: Flag, wanted: Int) -> Int:
        other = self.values[self.y if of_x else self.x]
        if not other:
            return 1
        quotient, now = wanted // other, self.values[self.x if of_x else self.y]
        return quotient if quotient != now else now + (1 if (wanted > self.values[self.output]) == (other > 0) else -1)


@cython.final
@cython.cclass
class Quotient(Binary):
    @cython.cfunc
    def of(self, x: Int, y: Int) -> Int:
        return x // y if y else 0

    @cython.cfunc
    def inverse(self, of_x: Flag, wanted: Int) -> Int:
        if of_x:
            return product(wanted, self.values[self.y])
        return self.values[self.x] // wanted if wanted else SATURATED


@cython.final
@cython.cclass
class Remainder(Binary):
    @cython.cfunc
    def of(self, x: Int, y: Int) -> Int:
        return x % y if y else 0

    @cython.cfunc
    def inverse(self, of_x: Flag, wanted: Int) -> Int:
        multiple = self.values[self.x] - self.values[self.output]
        return multiple + wanted if of_x and max(magnitude(multiple), magnitude(wanted)) < SATURATED else wanted


@cython.final
@cython.cclass
class Power(Binary):
    @cython.cfunc
    def of(self, x: Int, y: Int) -> Int:
        if -1 <= x <= 1:
            return 1 if y == 0 else x if y % 2 else x * x
        result: Int = 1 if y >= 0 else 0
        for _ in range(y if y < 64 else 64 + y % 2):
            result = product(result, x)
        return result


@cython.final
@cython.cclass
class Root(Binary):
    """A scaled square root, for the guide."""

    @cython.cfunc
    def of(self, x: Int, y: Int) -> Int:
        return cython.cast(Int, SCALE * sqrt(cython.cast(Real, x)))

    @cython.cfunc
    def suggest(self, output: Int, wanted: Int) -> Suggestion:
        return suggestion(self.x, 0)


KINDS = {"times": Times, "div": Quotient, "mod": Remainder, "pow": Power, "root": Root}
