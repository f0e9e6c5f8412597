cimport cython

from fzncc.runtime.strategies.exact.lcg.brancher cimport Brancher
from fzncc.runtime.strategies.exact.lcg.learner cimport Learner
from fzncc.runtime.strategies.exact.lcg.network cimport Network
from fzncc.runtime.strategies.exact.lcg.store cimport Store
from fzncc.runtime.support.native cimport Flag, Int, Ints, Stack

cdef enum Result:
    SOLVED  # every variable is fixed
    REFUTED  # the assumptions leave no solution
    RESTARTED  # the conflicts allowed are used up
    UNFINISHED  # the work allowed is used up


@cython.final
cdef class Solver:
    cdef Network network
    cdef Store store
    cdef Learner learner
    cdef Brancher brancher

    cdef Stack assumptions
    cdef Int premise  # the one assumption under which clauses are learnt to be kept
    cdef Int first_temporary  # the clauses from here on are dropped with the assumptions; -1 if they are kept
    cdef Int conflicts_before  # the present assumptions were made
    cdef Flag collected  # the brancher knows what the assumptions leave open
    cdef Flag refuted  # under the assumptions
    cdef Flag inconsistent  # refuted without any assumption
    cdef Stack facts  # literals that were learnt, and are yet to be set at the root

    cdef Ints guide  # the phases to take at the next restart, or NULL
    cdef Int restart_at  # in conflicts
    cdef Int forget_at  # likewise
    cdef Int clause_life

    cdef void retract(self) noexcept
    cdef void begin(self, Brancher brancher, Int premise, Flag keeps_clauses) noexcept
    cdef void steer(self, Int rule, Ints guide, Flag saves_phases, Int conflicts) noexcept
    cdef Result solve(self, Int deadline) noexcept
    cdef void tighten(self, Int literal) noexcept
    cdef void reject(self, Ints variables, Int count) noexcept
    cdef void exclude(self, Ints variables, Int count) noexcept
