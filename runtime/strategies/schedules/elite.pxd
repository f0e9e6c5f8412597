cimport cython

from fzncc.runtime.engine.engine cimport Engine
from fzncc.runtime.support.native cimport Flag, Int, Ints


@cython.final
cdef class ElitePool:
    cdef Engine engine
    cdef Int task_count
    cdef Int width  # of a row: the starts, and after them whatever the search keeps with a schedule
    cdef Ints rows
    cdef Ints costs
    cdef Int size
    cdef Int capacity
    cdef Int greatest_capacity

    cdef void restart(self, Int capacity) noexcept
    cdef void offer(self, Ints row, Int cost, Int spacing) noexcept
    cdef Int distance(self, Ints row, Ints other) noexcept
    cdef Int mean_distance(self) noexcept
    cdef Int draw(self, Int other_than) noexcept

    cdef inline Ints row(self, Int member) noexcept:
        return self.rows + member * self.width

    cdef inline Flag is_full(self) noexcept:
        return self.size == self.capacity
