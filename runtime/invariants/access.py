"""Array access in one or two dimensions. An index that is outside is clamped; a guard makes that a violation."""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.invariant import Invariant, Suggestion, suggestion
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int, Ints, Real, clamp

from fzncc.runtime.program import Call

TRIED_CELLS = cython.declare(Int, 16)


@cython.cclass
class Access(Invariant):
    """An array of one dimension is a single column."""

    row: Int
    column: Int
    top: Int
    bottom: Int
    left: Int
    width: Int
    cells: Ints

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        if len(call.args) == 3:
            self.row, self.top, cells = call.args.index, call.args.first, call.args.cells
            self.column, self.width = self.row, 1
        else:
            self.row, self.column, self.top = call.args.row, call.args.column, call.args.top
            self.left, self.width, cells = call.args.left, call.args.width, call.args.cells
        self.cells, self.bottom = engine.memory.view(cells), self.top + (len(cells) // self.width - 1)
        self.watch(self.row, 0)
        if self.column != self.row:
            self.watch(self.column, 1)

    @cython.cfunc
    @cython.final
    @cython.inline
    def place(self, row: Int, column: Int) -> Int:
        row = clamp(row, self.top, self.bottom) - self.top
        return row * self.width + (clamp(column, self.left, self.left + (self.width - 1)) - self.left)

    @cython.cfunc
    def value_at(self, place: Int) -> Int:
        return self.cells[place]

    @cython.cfunc
    def suggest(self, output: Int, wanted: Int) -> Suggestion:
        """Among a few cells that one index can reach, the nearest to the wanted value, or any that goes beyond it."""
        if not self.input_count:
            return suggestion(-1, ANY)
        slot = self.input_slot(self.engine.random.below(self.input_count))
        low = max(self.engine.low[slot], self.top if slot == self.row else self.left)
        high = min(self.engine.high[slot], self.bottom if slot == self.row else self.left + (self.width - 1))
        if wanted == ANY or low >= high:
            return suggestion(slot, ANY)
        now, count = self.values[self.output], high - low + 1
        takes_beyond: Flag = self.engine.random.below(2)
        best, least = ANY, abs(cython.cast(Real, now) - wanted)
        offset = self.engine.random.below(count)
        for _ in range(min(count, TRIED_CELLS)):
            offset = (offset + 1) % count if count <= TRIED_CELLS else self.engine.random.below(count)
            row = low + offset if slot == self.row else self.values[self.row]
            value = self.value_at(self.place(row, low + offset if slot == self.column else self.values[self.column]))
            if value == wanted or (takes_beyond and (value > wanted) == (wanted > now)):
                return suggestion(slot, low + offset)
            if abs(cython.cast(Real, value) - wanted) < least:
                best, least = low + offset, abs(cython.cast(Real, value) - wanted)
        return suggestion(slot, best)


@cython.final
@cython.cclass
class Lookup(Access):
    low: Int
    high: Int

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        self.low, self.high = engine.low[self.output], engine.high[self.output]
        self.changed(0, 0, 0)

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        # In the middle of a move an index may pass through a hole of its domain, and select a cell out of bounds.
        cell = self.cells[self.place(self.values[self.row], self.values[self.column])]
        self.publish(clamp(cell, self.low, self.high))


@cython.final
@cython.cclass
class Shelf(Invariant):
    """Watches an array of variables for all the elements that read it, and wakes those that select a changed cell."""

    selectors: Ints  # for each cell, the first of a list of elements, by their numbers among the readers

    def __init__(self, engine: Engine, cells: Any) -> None:
        super().__init__(engine, Call("shelf", ()))
        self.watch_all(cells, 0)
        self.selectors = engine.memory.filled(len(cells), -1)

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        number = self.selectors[position]
        while number >= 0:
            cython.cast(Element, self.engine.readers[number]).defer()
            number = cython.cast(Element, self.engine.readers[number]).next


@cython.final
@cython.cclass
class Element(Access):
    selectors: Ints
    selected: Int
    next: Int
    previous: Int

    def __init__(self, engine: Engine, call: Call) -> None:
        cells = call.args.cells
        key = ("shelf", cells.tobytes() if len(cells) < 64 else id(cells))
        if key not in engine.shared:
            engine.shared[key] = Shelf(engine, cells)
        self.selectors = cython.cast(Shelf, engine.shared[key]).selectors
        super().__init__(engine, call)
        self.link(self.place(self.values[self.row], self.values[self.column]))
        self.settle()

    @cython.cfunc
    def link(self, place: Int) -> cython.void:
        first = self.selectors[place]
        self.trail.write(cython.address(self.selected), place)
        self.trail.write(cython.address(self.next), first)
        self.trail.write(cython.address(self.previous), -1)
        self.trail.write(self.selectors + place, self.number)
        if first >= 0:
            self.trail.write(cython.address(cython.cast(Element, self.engine.readers[first]).previous), self.number)

    @cython.cfunc
    def unlink(self) -> cython.void:
        readers = self.engine.readers
        if self.next >= 0:
            self.trail.write(cython.address(cython.cast(Element, readers[self.next]).previous), self.previous)
        if self.previous >= 0:
            self.trail.write(cython.address(cython.cast(Element, readers[self.previous]).next), self.next)
        else:
            self.trail.write(self.selectors + self.selected, self.next)

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        self.defer()

    @cython.cfunc
    def settle(self) -> cython.void:
        place = self.place(self.values[self.row], self.values[self.column])
        if place != self.selected:
            self.unlink()
            self.link(place)
        low, high = self.engine.low[self.output], self.engine.high[self.output]
        self.engine.assign(self.output, clamp(self.values[self.cells[place]], low, high))

    @cython.cfunc
    def value_at(self, place: Int) -> Int:
        return self.values[self.cells[place]]

    @cython.cfunc
    def suggest(self, output: Int, wanted: Int) -> Suggestion:
        cell = self.cells[self.selected]
        if self.engine.low[cell] < self.engine.high[cell] and (not self.input_count or self.engine.random.below(2)):
            return suggestion(cell, wanted)
        return Access.suggest(self, output, wanted)


KINDS = {"lookup": Lookup, "lookup2d": Lookup, "element": Element, "element2d": Element}
