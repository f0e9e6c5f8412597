from fzncc.runtime.strategies.exact.lcg.network cimport Network
from fzncc.runtime.strategies.exact.lcg.store cimport Store
from fzncc.runtime.support.native cimport Flag, Int, Stack


cdef class NetworkBuilder:
    cdef readonly Network network
    cdef Store store
    cdef Stack scratch
    cdef readonly Flag inconsistent  # what was added so far has no solution
    cdef dict constants  # the view of each value
    cdef object charge
    cdef Int charged_words
    cdef Int reserved_words

    cpdef int reserve(self, Int words) except -1
    cpdef Int low(self, Int view) except? -1
    cpdef Int high(self, Int view) except? -1
    cpdef Int variable(self, object low, object high) except -1
    cpdef Int constant(self, object value) except -1
    cpdef Int boolean(self) except -1
    cpdef Int at_least(self, Int view, object bound) except? -1
    cpdef Int at_most(self, Int view, object bound) except? -1
    cpdef int clause(self, object literals) except -1
    cpdef int equate(self, Int first, Int second) except -1
    cpdef int at_most_one(self, object literals) except -1
    cpdef int inequality(self, Int condition, object weights, object views, Int constant) except -1


cpdef Int negate(Int literal) noexcept
cpdef Int flipped(Int view) noexcept
