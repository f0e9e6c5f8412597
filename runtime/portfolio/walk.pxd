cimport cython

from fzncc.runtime.engine.engine cimport Engine, Move
from fzncc.runtime.portfolio.incumbent cimport Incumbent
from fzncc.runtime.support.native cimport Flag, Int, Ints, Memory, Random, Real, Reals
from fzncc.runtime.neighbourhoods.neighbourhood cimport Neighbourhood


@cython.final
cdef class Walk:
    cdef readonly object program
    cdef readonly object settings
    cdef Engine engine
    cdef Memory memory
    cdef Random random
    cdef Ints values
    cdef Int decision_count
    cdef Int objective_slot  # -1 on a satisfaction problem
    cdef Int target_slot
    cdef Int objective_bound  # no solution is below it; a strategy that proves more raises it
    cdef Incumbent best

    cdef readonly list neighbourhood_objects  # the implicit constraints, and last the one for all other decisions
    cdef void** neighbourhoods
    cdef Int neighbourhood_count
    cdef Ints owners  # of each decision, its neighbourhood's number
    cdef Ints committed  # of each decision, its value at the last commit
    cdef Move scratch

    cdef Int probes  # moves evaluated
    cdef Int iterations
    cdef Int iteration_limit
    cdef Int turn_end  # in the engine's work
    cdef Int next_poll  # likewise
    cdef Flag stopped
    cdef Flag exhausted  # it stopped because nothing is left to find
    cdef Flag all_solutions
    cdef object poller  # returns True to stop the search
    cdef Reals violated_time  # of each constraint: at how many polls it was violated
    cdef Int polls

    cdef Real probe(self, Move move) noexcept
    cdef Real attempt(self, Move move) noexcept
    cdef void keep(self, Move move) noexcept
    cdef void make(self, Move move) noexcept
    cdef Flag load(self, Ints decisions) noexcept
    cdef void save(self, Ints decisions) noexcept
    cdef void randomise(self) noexcept
    cdef void commit(self, Move move) noexcept
    cdef void record_if_better(self) noexcept
    cdef void set_target(self, Int target) noexcept
    cdef void prove_bound(self, Int bound) noexcept
    cdef void prove_exhausted(self) noexcept
    cdef void poll(self) noexcept

    cdef inline void* owner(self, Int decision) noexcept:
        return self.neighbourhoods[self.owners[decision]]

    cdef inline Flag propose(self, Move move, Int decision, Int value) noexcept:
        move.clear()
        return (<Neighbourhood>self.owner(decision)).propose(move, decision, value)

    cdef inline Int objective(self) noexcept:
        return self.values[self.objective_slot] if self.objective_slot >= 0 else 0

    cdef inline Flag running(self) noexcept:
        # Any loop that may take over a millisecond asks this.
        if self.engine.work >= self.next_poll:
            self.poll()
        return not self.stopped

    cdef inline Flag next_iteration(self) noexcept:
        # A strategy's main loop is `while walk.next_iteration()`.
        if self.iterations >= self.iteration_limit:
            self.stopped = True
        if not self.running() or self.engine.work >= self.turn_end:
            return False
        self.iterations += 1
        self.engine.work += 1
        return True
