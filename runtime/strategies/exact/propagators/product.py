"""The product of two views that are not negative."""

import cython
from cython.cimports.fzncc.runtime.strategies.exact.literals import at_least, at_most
from cython.cimports.fzncc.runtime.strategies.exact.network import Network, Propagator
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
            self.wake_on(view ^ 1, 0)

    @cython.cfunc
    def capped(self, a: Int, b: Int) -> Int:
        """Their product, or one more than the result can be."""
        beyond = self.store.high(self.result) + 1
        return beyond if 1.0 * a * b > beyond else a * b

    @cython.cfunc
    def propagate(self) -> Flag:
        x, y = self.x, self.y
        self.store.work += 6
        least = at_least(self.result, self.capped(self.store.low[x], self.store.low[y]))
        most = at_most(self.result, self.capped(self.store.high(x), self.store.high(y)))
        return (
            self.follows(least, x, y) and self.follows(most, x ^ 1, y ^ 1) and self.divide(x, y) and self.divide(y, x)
        )

    @cython.cfunc
    def follows(self, literal: Int, first: Int, second: Int) -> Flag:
        """From the lower bounds of two views."""
        return self.store.imply(literal, self.store.present(first), self.store.present(second))

    @cython.cfunc
    def divide(self, factor: Int, other: Int) -> Flag:
        if self.store.is_fixed(factor):
            return True
        low, high = self.store.low[other], self.store.high(other)
        if low and not self.follows(at_most(factor, self.store.high(self.result) // low), self.result ^ 1, other):
            return False
        if not high:
            return True
        return self.follows(at_least(factor, (self.store.low[self.result] + high - 1) // high), self.result, other ^ 1)
