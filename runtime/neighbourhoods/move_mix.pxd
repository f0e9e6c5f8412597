cimport cython
from libc.stdint cimport uint64_t

from fzncc.runtime.engine.engine cimport Move
from fzncc.runtime.support.bandit cimport Bandit
from fzncc.runtime.support.native cimport Int

cdef enum:
    REMEMBERED = 256  # proposals; more than an iteration of tabu search compares


@cython.final
cdef class MoveMix:
    cdef Bandit bandit
    cdef uint64_t[REMEMBERED] fingerprints  # of recent proposals that are not of the plain kind
    cdef char[REMEMBERED] kinds  # of those proposals
    cdef uint64_t made  # the fingerprint of the changes since the last proposal

    cdef Int next_kind(self) noexcept
    cdef void proposed(self, Int kind, Move move) noexcept
    cdef void changed(self, Int decision, Int value) noexcept
