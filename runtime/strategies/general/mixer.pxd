cimport cython

from fzncc.runtime.support.native cimport Flag, Int, Random, Real

cdef enum:
    MOST_KINDS = 8


@cython.final
cdef class Mixer:
    cdef Random random
    cdef Int count
    cdef Flag allowed[MOST_KINDS]
    cdef Real uses[MOST_KINDS]
    cdef Real work[MOST_KINDS]
    cdef Real gains[MOST_KINDS]
    cdef Real thresholds[MOST_KINDS]
    cdef Int draws_left

    cdef void rebalance(self) noexcept

    cdef inline Int draw(self) noexcept:
        cdef Real chance = self.random.uniform()
        cdef Int kind = 0
        self.draws_left -= 1
        if self.draws_left < 0:
            self.rebalance()
        while chance >= self.thresholds[kind]:
            kind += 1
        return kind

    cdef inline void charge(self, Int kind, Int work) noexcept:
        self.uses[kind] += 1
        self.work[kind] += work + 1

    cdef inline void reward(self, Int kind, Real gain) noexcept:
        self.gains[kind] += gain
