cimport cython

from fzncc.runtime.support.native cimport Flag, Int, Ints, Random
from fzncc.runtime.strategies.schedules.tabu.graph cimport DisjunctiveGraph
from fzncc.runtime.strategies.schedules.tabu.parameters cimport TABU_TABLE_SIZE
from fzncc.runtime.strategies.schedules.tasks cimport Tasks

cdef struct BlockTask:  # of a block, with what its estimates need
    Int use
    Int head  # without its neighbour on this machine
    Int tail
    Int gap  # to the next member
    Int latest_predecessor  # the greatest head among its other predecessors
    Int longest_successor  # the greatest tail among its other successors, past their own durations

cdef struct MachineMove:  # put `use` right after `after`, or first on its machine
    Int use
    Int after
    Int estimate  # of the makespan after it
    Int ties  # moves as good that were seen, of which this is a random one


@cython.final
cdef class BlockNeighbourhood:
    cdef DisjunctiveGraph graph
    cdef Tasks tasks
    cdef Random random
    cdef Ints path  # the tasks of one longest path, last first
    cdef Ints waiting_uses  # of each of those: the use by which it waits for the next one in the array, or -1
    cdef Int path_length
    cdef BlockTask* block
    cdef Int block_length
    cdef Ints sequence  # positions in the block, in the order being estimated
    cdef Ints order_tabu_until  # hashed: the iteration until which one use may not return before another
    cdef Ints machine_tabu_until  # of each use: until which its task may not return to it
    cdef Ints durations_there  # of each use that its task can change to: its duration; else 0
    cdef Int iteration
    cdef Int aspiration  # a tabu move is allowed if its estimate is below this
    cdef MachineMove best
    cdef MachineMove fallback  # a random tabu move, for when there is no other

    cdef void scan(self, Flag with_machines) noexcept
    cdef Int block_start(self, Int last) noexcept
    cdef void trace_path(self) noexcept
    cdef void read_block(self, Int first, Int last) noexcept
    cdef void scan_block(self) noexcept
    cdef void try_shift(self, Int source, Int target) noexcept
    cdef Int estimate(self, Int source, Int target, Int limit) noexcept
    cdef void scan_machines(self, Int task) noexcept
    cdef void try_machine(self, Int use, Int head, Int tail) noexcept
    cdef void consider(self, Int use, Int after, Int estimate, Flag is_tabu) noexcept
    cdef Int changeable_use(self, Int task) noexcept
    cdef void forbid_orders(self, Int use, Int after, Int until, Flag the_new_ones) noexcept

    cdef inline Ints tabu_entry(self, Int first, Int second) noexcept:
        # Fibonacci hashing: the factor is 2 ** 16 over the golden ratio.
        return self.order_tabu_until + ((first * 40503 + second) & (TABU_TABLE_SIZE - 1))
