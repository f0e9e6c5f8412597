# Machine types, and the few primitives that every hot loop must have inlined.

cimport cython
from libc.stdint cimport int64_t, uint64_t

ctypedef int64_t Int
ctypedef int64_t* Ints
ctypedef double Real
ctypedef double* Reals
ctypedef bint Flag

cdef extern from *:
    const Int ANY "INT64_MIN"  # in place of a value: no preference
    const Int INT_MAX "INT64_MAX"

cdef extern from "<stdlib.h>":
    void exit_at_once "_Exit"(int status) noexcept

cdef extern from "fzncc/runtime/support/portable.h":
    int lowest_bit "fzncc_lowest_bit"(uint64_t word) noexcept
    bint product_overflows "fzncc_product_overflows"(Int x, Int y, Int* product) noexcept
    void prefetch "fzncc_prefetch"(void* address) noexcept


cdef inline Int clamp(Int value, Int low, Int high) noexcept:
    return low if value < low else high if value > high else value


cdef inline Int magnitude(Int value) noexcept:
    # Cython's `abs` can raise.
    return value if value >= 0 else -value


cdef inline Int first_at_least(Ints ascending, Int count, Int value) noexcept:
    # The position of the first item that is not below the value, or `count`.
    cdef Int low = 0, middle
    while low < count:
        middle = (low + count) >> 1
        if ascending[middle] < value:
            low = middle + 1
        else:
            count = middle
    return low


@cython.final
cdef class Memory:
    cdef list arrays
    cdef void** newest

    cdef void* allocate(self, Int count, Int size) except NULL
    cdef Ints zeros(self, Int count) except NULL
    cdef Ints filled(self, Int count, Int value) except NULL
    cdef Reals reals(self, Int count) except NULL
    cdef Ints view(self, object array) except NULL
    cdef Ints copy(self, object array) except NULL


cdef void* resized(void* block, Int size) noexcept
cdef Ints data_of(object array) except NULL
cdef object to_array(Ints values, Int count)


@cython.final
cdef class Stack:
    cdef Ints items
    cdef Int size
    cdef Int capacity

    cdef void grow(self) noexcept

    cdef inline void push(self, Int item) noexcept:
        if self.size == self.capacity:
            self.grow()
        self.items[self.size] = item
        self.size += 1

    cdef inline Int pop(self) noexcept:
        self.size -= 1
        return self.items[self.size]


@cython.final
cdef class IndexSet:
    cdef Ints items
    cdef Ints places  # of each index in `items`, or -1
    cdef Int size
    cdef Memory memory

    cdef inline Flag has(self, Int index) noexcept:
        return self.places[index] >= 0

    cdef inline void add(self, Int index) noexcept:
        if self.places[index] < 0:
            self.places[index] = self.size
            self.items[self.size] = index
            self.size += 1

    cdef inline void discard(self, Int index) noexcept:
        cdef Int place = self.places[index]
        if place >= 0:
            self.size -= 1
            self.items[place] = self.items[self.size]
            self.places[self.items[place]] = place
            self.places[index] = -1

    cdef void clear(self) noexcept


cdef struct Overwritten:
    Ints place
    Int value


@cython.final
cdef class Trail:
    cdef Overwritten* bottom
    cdef Overwritten* top
    cdef Overwritten* end

    cdef void grow(self) noexcept
    cdef void undo_to(self, Int mark) noexcept

    cdef inline Int size(self) noexcept:
        return self.top - self.bottom

    cdef inline void undo(self) noexcept:
        self.undo_to(0)

    cdef inline void write(self, Ints place, Int value) noexcept:
        if self.top == self.end:
            self.grow()
        cdef Overwritten* entry = self.top
        self.top = entry + 1
        entry.place = place
        entry.value = place[0]
        place[0] = value

    cdef inline void add(self, Ints place, Int change) noexcept:
        self.write(place, place[0] + change)


@cython.final
cdef class Random:
    cdef uint64_t state

    cdef void shuffle(self, Ints items, Int count) noexcept

    cdef inline uint64_t bits(self) noexcept:
        # SplitMix64
        self.state += 0x9E3779B97F4A7C15ULL
        cdef uint64_t mixed = (self.state ^ (self.state >> 30)) * 0xBF58476D1CE4E5B9ULL
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EBULL
        return mixed ^ (mixed >> 31)

    cdef inline Int below(self, Int count) noexcept:
        # In 0..count-1, for a count that fits 32 bits.
        return <Int>(((self.bits() >> 32) * <uint64_t>count) >> 32)

    cdef inline Int between(self, Int low, Int high) noexcept:
        return <Int>(<uint64_t>low + self.bits() % (<uint64_t>high - <uint64_t>low + 1))

    cdef inline Real uniform(self) noexcept:
        return <Int>(self.bits() >> 11) * (1.0 / 9007199254740992.0)

ctypedef double (*Function)(double) noexcept nogil
