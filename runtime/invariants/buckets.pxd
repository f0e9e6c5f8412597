cimport cython

from fzncc.runtime.engine.engine cimport Engine
from fzncc.runtime.support.native cimport Int, Ints


@cython.final
cdef class Buckets:
    cdef Engine engine
    cdef Int item_count
    cdef Int nowhere  # one more bucket, in which the items start
    cdef Ints homes  # of each item, its bucket
    cdef Ints sizes
    cdef Ints following  # rings of items, each closed by its bucket's number plus `item_count`
    cdef Ints preceding

    cdef void put(self, Int item, Int bucket) noexcept
    cdef Int draw(self, Int bucket) noexcept

    cdef inline Int first(self, Int bucket) noexcept:
        # Go on through `following` while the result is below `item_count`.
        return self.following[self.item_count + bucket]
