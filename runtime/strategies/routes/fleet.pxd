cimport cython

from fzncc.runtime.support.native cimport Flag, IndexSet, Int, Ints, Memory, Real, Reals, Trail


@cython.final
cdef class Fleet:
    cdef Memory memory
    cdef Trail trail  # the links, routes and total since the last `keep`
    cdef Int size
    cdef Ints guide
    cdef Ints after
    cdef Ints before
    cdef Ints routes  # of each node, the depot that its route starts from; -1 if it is on none
    cdef Ints lengths  # of each depot's route, in customers
    cdef Ints ends  # of each depot's route
    cdef Ints is_depot
    cdef Int total  # of the guide
    cdef IndexSet changed  # routes, since the last `keep`
    cdef Int work

    cdef Int limit_count
    cdef Ints steps
    cdef Ints lows
    cdef Ints highs
    cdef Ints earliest  # by limit and node, as are the next ones
    cdef Ints latest
    cdef Ints excess_up_to
    cdef Ints excess_from
    cdef Ints route_excess
    cdef Ints excess  # by limit
    cdef Reals prices

    cdef void load(self, Ints after) noexcept
    cdef void lower_first_limit(self, Int node, Int high) noexcept
    cdef void remove(self, Int node) noexcept
    cdef void insert(self, Int node, Int place) noexcept
    cdef void refresh(self, Int route) noexcept
    cdef Real excess_price(self, Int node, Int place) noexcept
    cdef Real energy(self) noexcept
    cdef Flag is_within_limits(self) noexcept
    cdef void keep(self) noexcept
    cdef void undo(self) noexcept

    cdef inline Int detour(self, Int node, Int place) noexcept:
        cdef Ints row = self.guide + place * self.size
        return row[node] + self.guide[node * self.size + self.after[place]] - row[self.after[place]]

    cdef inline Int excess_through(self, Int limit, Int value, Int tail, Int node, Int head) noexcept:
        # From `node` to the route's end, if it is put between two others and the tail has that value.
        cdef Int row = limit * self.size
        value = max(value + self.steps[(row + tail) * self.size + node], self.lows[row + node])
        cdef Int excess = max(0, value - self.highs[row + node])
        value += self.steps[(row + node) * self.size + head] - excess
        return excess + max(0, value - self.latest[row + head]) + self.excess_from[row + head]
