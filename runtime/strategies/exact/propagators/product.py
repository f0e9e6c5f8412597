"""`result = x * y` on bounds, for views that are not negative."""

import cython
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import at_least, at_most, opposite
from cython.cimports.fzncc.runtime.strategies.exact.lcg.network import Network, Propagator
from cython.cimports.fzncc.runtime.support.native import Flag, Int


@cython.final
@cython.cclass
class Product(Propagator):
    x: Int
    y: Int
    result: Int

    def __init__(self, network: Network, x: int, y: int, result: int) -> None:
        super().__init__(network)
        self.x, self.y, self.result = x, y, result
        for view in (x, y, result):
            self.wake_on(view, 0)
            self.wake_on(opposite(view), 0)

    @cython.cfunc
    def capped_product(self, a: Int, b: Int) -> Int:
        """`a * b`, but at most one more than the result can be, so that it cannot overflow."""
        beyond = self.store.high(self.result) + 1
        return beyond if 1.0 * a * b > beyond else a * b

    @cython.cfunc
    def propagate(self) -> Flag:
        x, y = self.x, self.y
        self.store.work += 6
        least = at_least(self.result, self.capped_product(self.store.low[x], self.store.low[y]))
        most = at_most(self.result, self.capped_product(self.store.high(x), self.store.high(y)))
        return (
            self.imply_by_bounds(least, x, y)
            and self.imply_by_bounds(most, opposite(x), opposite(y))
            and self.divide(x, y)
            and self.divide(y, x)
        )

    @cython.cfunc
    def imply_by_bounds(self, literal: Int, first: Int, second: Int) -> Flag:
        """The literal follows from the lower bounds of two views."""
        return self.store.imply(literal, self.store.low_literal(first), self.store.low_literal(second))

    @cython.cfunc
    def divide(self, factor: Int, other: Int) -> Flag:
        """Bound a factor by the result over the other factor."""
        if self.store.is_fixed(factor):
            return True
        low, high = self.store.low[other], self.store.high(other)
        if low and not self.imply_by_bounds(
            at_most(factor, self.store.high(self.result) // low), opposite(self.result), other
        ):
            return False
        if not high:
            return True
        return self.imply_by_bounds(
            at_least(factor, (self.store.low[self.result] + high - 1) // high), self.result, opposite(other)
        )
