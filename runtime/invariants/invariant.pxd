from fzncc.runtime.engine.engine cimport Engine, Reader
from fzncc.runtime.support.native cimport Flag, Int, Ints, Trail

cdef struct Suggestion:  # "it would help if this slot had that value"
    Int slot  # -1 if nothing can help
    Int value  # or ANY: another one


cdef inline Suggestion suggestion(Int slot, Int value) noexcept:
    cdef Suggestion made
    made.slot = slot
    made.value = value
    return made


cdef class Invariant(Reader):
    cdef Engine engine
    cdef Trail trail
    cdef Ints values
    cdef Int number  # among the engine's readers
    cdef Int output  # the first output's slot; the others follow it
    cdef Int pending  # the output's next value, from `publish` until `settle`
    cdef Int first_watch  # where its inputs begin in `engine.watches`
    cdef Int input_count
    cdef Ints suspects  # a stack of positions, with its size first; NULL unless `keep_suspects` was called
    cdef Int suspect_limit

    cdef int watch(self, Int slot, Int position) except -1
    cdef Ints watch_all(self, object slots, Int first_position) except NULL
    cdef int keep_suspects(self) except -1
    cdef Flag is_culprit(self, Int position) noexcept
    cdef Int draw_culprit(self) noexcept
    cdef Suggestion suggest(self, Int output, Int wanted) noexcept

    cdef inline Int input_slot(self, Int nth) noexcept:
        return self.engine.watches.items[self.first_watch + 3 * nth]

    cdef inline Int input_position(self, Int nth) noexcept:
        return self.engine.watches.items[self.first_watch + 3 * nth + 2]

    cdef inline void defer(self) noexcept:
        # Ask for one call of `settle`.
        if not self.engine.nodes[self.output].queued:
            self.engine.enqueue(self.output)

    cdef inline void publish(self, Int value) noexcept:
        # Set the one output from `changed`: at once where that is cheap, or else when all inputs are final.
        if self.engine.nodes[self.output].direct:
            self.engine.assign(self.output, value)
        else:
            self.pending = value
            self.defer()

    cdef inline void suspect(self, Int position) noexcept:
        # Note that a position has just become a culprit, so that `draw_culprit` finds it without a scan.
        if self.suspects != NULL and self.suspects[0] < self.suspect_limit:
            self.trail.add(self.suspects, 1)
            self.suspects[self.suspects[0]] = position
