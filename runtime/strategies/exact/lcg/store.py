"""The bounds of all variables, and the trail of events that says when and why each one rose."""

import cython
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import negated
from cython.cimports.fzncc.runtime.strategies.exact.lcg.store import BY_STORED, Event, List, View
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, Stack, resized
from cython.cimports.libc.stdlib import free
from cython.cimports.libc.string import memcpy, memset

BLOCK_WORDS = cython.declare(Int, 1 << 13)  # 64 kB: few calls of `realloc`, and little waste on a small model


class Store:
    """A constraint reads bounds here, and raises them with a reason. For `x + y <= 9`, once `x >= 4`:

    store.because(at_least(x, 4))
    if not store.conclude(at_most(y, 5)):
        return False  # y is above 5, and `store.conflict` says so
    """

    def __init__(self) -> None:
        self.reasons, self.conflict = Stack(), Stack()
        self.new_variable(0, 0)

    def __dealloc__(self) -> None:
        while self.block != cython.NULL:
            block = self.block
            self.block = cython.cast(Ints, block[0])
            free(block)
        free(self.low)
        free(self.settled)
        free(self.root)
        free(self.views)
        free(self.events)

    def new_variable(self, low: Int, high: Int) -> Int:
        """Returns its view. The arrays of bounds may move, so keep no pointer into them across this call."""
        if self.view_count == self.view_capacity:
            self.view_capacity = 2 * self.view_capacity + 64
            size: Int = self.view_capacity * cython.sizeof(Int)
            self.low = cython.cast(Ints, resized(self.low, size))
            self.settled = cython.cast(Ints, resized(self.settled, size))
            self.root = cython.cast(Ints, resized(self.root, size))
            size = self.view_capacity * cython.sizeof(View)
            self.views = cython.cast(cython.pointer[View], resized(self.views, size))
        first = self.view_count
        self.view_count += 2
        memset(self.views + first, 0, 2 * cython.sizeof(View))
        for view in range(first, first + 2):
            self.low[view] = self.settled[view] = self.root[view] = low if view == first else -high
            self.views[view].last_event = self.views[view].scratch = -1
        return first

    def allocate(self, count: Int) -> Ints:
        """Zeroed words that live as long as the store. There are millions of short lists, so they share blocks."""
        if count > self.spare_count or self.spare == cython.NULL:
            self.spare_count = max(count, BLOCK_WORDS)
            block = cython.cast(Ints, resized(cython.NULL, (1 + self.spare_count) * cython.sizeof(Int)))
            block[0] = cython.cast(Int, self.block)
            self.block, self.spare = block, block + 1
        words = self.spare
        memset(words, 0, count * cython.sizeof(Int))
        self.spare += count
        self.spare_count -= count
        self.words += count
        return words

    def enlarge(self, items: cython.pointer[List], count: Int) -> None:
        items.capacity = 2 * items.capacity + count
        words = self.allocate(items.capacity)
        if items.size:
            memcpy(words, items.items, items.size * cython.sizeof(Int))
        items.items = words

    def grow_events(self) -> None:
        self.event_capacity = 2 * self.event_capacity + 256
        block = resized(self.events, self.event_capacity * cython.sizeof(Event))
        self.events = cython.cast(cython.pointer[Event], block)

    def conclude(self, literal: Int) -> Flag:
        """Make a literal true because of those given to `because`. Returns False on a conflict.

        To report a conflict among the reasons themselves, conclude NEVER.
        """
        start, end = self.reason_start, self.reasons.size
        self.work += 1 + (end - start) // 2
        possible: Flag = not self.fails(literal)
        if not possible:
            self.conflict.size = 0
            self.conflict.push(negated(literal))
            for i in range(start, end):
                self.conflict.push(self.reasons.items[i])
        elif not self.holds(literal):
            self.push(literal, BY_STORED, start, end)
            self.reason_start = end
        self.reasons.size = self.reason_start
        return possible
