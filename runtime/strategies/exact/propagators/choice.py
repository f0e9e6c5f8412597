"""Constraints that choose among several: at most one literal, the greatest of some views, a selected one."""

import cython
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import (
    ALWAYS,
    at_least,
    at_most,
    negated,
    opposite,
    view_of,
)
from cython.cimports.fzncc.runtime.strategies.exact.lcg.network import Network, Propagator
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints


@cython.final
@cython.cclass
class AtMostOne(Propagator):
    """Once one of the literals holds, the others are set false."""

    literals: Ints
    size: Int

    def __init__(self, network: Network, literals: list[int]) -> None:
        super().__init__(network)
        self.literals, self.size = self.keep(literals), len(literals)
        for i in range(self.size):
            self.wake_on(view_of(self.literals[i]), i)

    @cython.cfunc
    def woken(self, tag: Int) -> Flag:
        chosen = self.literals[tag]
        if self.store.holds(chosen):
            self.store.work += self.size // 3
            for i in range(self.size):
                if i != tag and not self.store.imply(negated(self.literals[i]), chosen, ALWAYS):
                    return False
        return True

    @cython.cfunc
    def propagate(self) -> Flag:
        for i in range(self.size):  # noqa: SIM110
            if not self.woken(i):
                return False
        return True


@cython.final
@cython.cclass
class Reached(Propagator):
    """One of the views is at least the result: the half of a maximum that edges cannot state."""

    views: Ints
    size: Int
    result: Int

    def __init__(self, network: Network, views: list[int], result: int) -> None:
        super().__init__(network)
        self.views, self.size, self.result = self.keep(views), len(views), result
        self.wake_on(result, 0)
        for view in views:
            self.wake_on(opposite(view), 0)

    @cython.cfunc
    def propagate(self) -> Flag:
        """The result is at most the highest view. If only one view can reach the result, it must.

        The two highest views are kept in front, so most calls end at once.
        """
        views, low, high = self.views, self.store.low[self.result], self.store.high(self.result)
        if self.size > 1 and self.store.high(views[0]) >= high and self.store.high(views[1]) >= low:
            return True
        self.store.work += self.size // 2
        for place in range(min(2, self.size)):
            for i in range(place + 1, self.size):
                if self.store.high(views[i]) > self.store.high(views[place]):
                    views[i], views[place] = views[place], views[i]
        if self.store.high(views[0]) < high:
            high = max(self.store.high(views[0]), low - 1)
            for i in range(self.size):
                self.store.because(at_most(views[i], high))
            if not self.store.conclude(at_most(self.result, high)):
                return False
        if self.store.low[views[0]] >= low or (self.size > 1 and self.store.high(views[1]) >= low):
            return True
        self.store.because(at_least(self.result, low))
        for i in range(1, self.size):
            self.store.because(at_most(views[i], low - 1))
        return self.store.conclude(at_least(views[0], low))


@cython.final
@cython.cclass
class Selected(Propagator):
    """The result is at least the least of the cells that may be selected. One of them must be."""

    selectors: Ints
    cells: Ints
    size: Int
    result: Int
    support: Int  # the cell that was the least when last looked at

    def __init__(self, network: Network, selectors: list[int], cells: list[int], result: int) -> None:
        super().__init__(network)
        self.selectors, self.cells, self.size, self.result = self.keep(selectors), self.keep(cells), len(cells), result
        for i in range(self.size):
            self.wake_on(view_of(negated(self.selectors[i])), 0)
            self.wake_on(self.cells[i], 0)

    @cython.cfunc
    @cython.inline
    def is_supported(self) -> Flag:
        """Does the cell that was the least still show that nothing follows?"""
        low = self.store.low
        return low[self.cells[self.support]] <= low[self.result] and not self.store.fails(self.selectors[self.support])

    @cython.cfunc
    def woken(self, tag: Int) -> Flag:
        return self.queued or self.is_supported() or self.schedule()

    @cython.cfunc
    def propagate(self) -> Flag:
        if self.is_supported():
            return True
        least = self.store.high(self.result) + 1
        self.store.work += self.size // 3
        for i in range(self.size):
            if self.store.low[self.cells[i]] < least and not self.store.fails(self.selectors[i]):
                least, self.support = self.store.low[self.cells[i]], i
        if least <= self.store.low[self.result]:
            return True
        for i in range(self.size):
            enough = at_least(self.cells[i], least)
            if not self.store.is_settled(enough):
                self.store.because(negated(self.selectors[i]) if self.store.fails(self.selectors[i]) else enough)
        return self.store.conclude(at_least(self.result, least))
