cimport cython

from fzncc.runtime.support.native cimport Flag, Int, Ints, Random
from fzncc.runtime.strategies.schedules.graph cimport Graph
from fzncc.runtime.strategies.schedules.tasks cimport Tasks

cdef struct Member:  # of a block, with what its estimates need
    Int use
    Int head  # without its neighbour on this machine
    Int tail
    Int gap  # to the next member
    Int latest_predecessor  # the greatest head among its other predecessors
    Int longest_successor  # the greatest tail among its other successors, past their own durations

cdef struct Choice:  # put `use` right after `after`, or first on its machine
    Int use
    Int after
    Int estimate
    Int ties


@cython.final
cdef class Neighbours:
    cdef Graph graph
    cdef Tasks tasks
    cdef Random random
    cdef Ints path  # the tasks of one longest path, last first
    cdef Ints joints  # of each of those: the use by which it waits for the next one in the array, or -1
    cdef Int path_length
    cdef Member* block
    cdef Int block_length
    cdef Ints sequence
    cdef Ints bans  # hashed: the iteration until which one use may not return before another
    cdef Ints seat_bans  # of each use: until which its task may not return to it
    cdef Ints other_durations  # of each use that its task can change to, or else 0
    cdef Int now
    cdef Int aspiration  # a banned move is allowed if its estimate is below this
    cdef Choice best
    cdef Choice fallback  # a random banned move

    cdef void scan(self, Flag with_machines) noexcept
    cdef void trace_path(self) noexcept
    cdef void read_block(self, Int first, Int last) noexcept
    cdef void scan_block(self) noexcept
    cdef void try_shift(self, Int source, Int target) noexcept
    cdef Int estimate(self, Int source, Int target, Int limit) noexcept
    cdef void scan_machines(self, Int task) noexcept
    cdef void try_machine(self, Int use, Int head, Int tail) noexcept
    cdef void consider(self, Int use, Int after, Int estimate, Flag banned) noexcept
    cdef Int chosen_seat(self, Int task) noexcept
    cdef void ban_orders(self, Int use, Int after, Int until, Flag new) noexcept

    cdef inline Ints ban(self, Int first, Int second) noexcept:
        return self.bans + ((first * 40503 + second) & 0xFFFF)
