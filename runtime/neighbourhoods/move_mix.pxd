cimport cython
from libc.stdint cimport uint64_t

from fzncc.runtime.engine.engine cimport Move
from fzncc.runtime.support.native cimport Int, Real

cdef enum:
    KIND_COUNT = 5
    REMEMBERED = 256


@cython.final
cdef class MoveMix:
    cdef Real[KIND_COUNT] due  # the kind with the least goes next
    cdef Real[KIND_COUNT] stride  # what changing one decision adds to `due`
    cdef Real[KIND_COUNT] spent
    cdef Real[KIND_COUNT] taken
    cdef Int until_review
    cdef uint64_t[REMEMBERED] fingerprints  # of recent moves that are not of the first kind
    cdef char[REMEMBERED] kinds
    cdef uint64_t made  # the fingerprint of the changes since the last proposal

    cdef Int next_kind(self) noexcept
    cdef void proposed(self, Int kind, Move move) noexcept
    cdef void changed(self, Int decision, Int value) noexcept
    cdef void review(self) noexcept
