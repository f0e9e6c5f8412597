cimport cython

cdef Py_ssize_t LONGEST_KEYWORD


@cython.final
cdef class Scanner:
    cdef str text
    cdef Py_ssize_t length, position, start, present_line
    cdef readonly Py_ssize_t line

    cpdef bint advance(self) except -1
    cpdef scan(self)
    cpdef str source(self)
    cdef item(self)
    cdef constraint(self)
    cdef prototype(self)
    cdef solve(self)
    cdef declaration(self, bint may_have_value)
    cdef str index_sets(self)
    cdef str base_type(self)
    cdef annotations(self)
    cdef list expressions(self, Py_UCS4 closer, int depth)
    cdef expression(self, int depth)
    cdef named(self, int depth)
    cdef str name(self)
    cdef str range(self)
    cdef str set(self)
    cdef skip_rest_of_range(self)
    cdef skip_number(self)
    cdef skip_digits(self)
    cdef skip_over(self, pattern)
    cdef bint accept_word(self, str word) except -1
    cdef expect_word(self, str word)
    cdef inline bint accept(self, Py_UCS4 mark) noexcept
    cdef expect(self, Py_UCS4 mark)
    cdef inline Py_UCS4 next_character(self) noexcept
    cdef inline Py_UCS4 character(self) noexcept
    cdef inline Py_UCS4 character_after(self) noexcept


cdef inline bint is_letter(Py_UCS4 character) noexcept
cdef inline bint is_digit(Py_UCS4 character) noexcept
cdef inline bint is_in_word(Py_UCS4 character) noexcept
