"""Clauses over bounds, such as `x <= 3 or y >= 7`, propagated by two watched literals. No view occurs twice in one.

A clause of the model with at most three literals lives in its watches alone. Longer and learnt clauses live in the
arena. The watches of a wide variable are grouped in buckets by value, so that a bound that rises meets little more
than the watches that it passes.
"""

import cython
from cython.cimports.fzncc.runtime.strategies.exact.lcg.clauses import (
    CURSOR,
    GLUE,
    LAST_USE,
    LITERALS,
    SIZE,
    WATCH_WORDS,
    Watch,
)
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import (
    NEVER,
    ONE,
    VIEW_BITS,
    VIEW_MASK,
    at_least,
    bound_of,
    negated,
    view_of,
)
from cython.cimports.fzncc.runtime.strategies.exact.lcg.store import BY_CLAUSE, List, Store, View
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, Stack, clamp
from cython.cimports.libc.string import memmove

MOST_BUCKETS = cython.declare(Int, 128)  # for one view, which bounds the memory of a wide domain

# A learnt clause that spans few decision levels is likelier to be of use again, so it is kept for longer.
LOW_GLUE = cython.declare(Int, 3)  # in levels
MIDDLE_GLUE = cython.declare(Int, 7)
LOW_GLUE_LIFE = cython.declare(Int, 40)  # as a multiple of the life of a clause with high glue
MIDDLE_GLUE_LIFE = cython.declare(Int, 6)


class Clauses:
    def __init__(self, store: Store) -> None:
        self.store, self.arena, self.swept = store, Stack(), Stack()

    def add(self, literals: Ints, size: Int, glue: Int, now: Int) -> Int:
        """Add a clause to the arena, and watch its first two literals. `now` is the number of conflicts so far."""
        clause = self.arena.size
        self.arena.push(size)
        self.arena.push(glue)
        self.arena.push(now)
        self.arena.push(2)
        for i in range(size):
            self.arena.push(literals[i])
        self.attach(clause)
        return clause

    def add_short(self, first: Int, second: Int, third: Int) -> None:
        """A clause that is never removed. The third literal may be NEVER."""
        watch(self.store, first, second, third)
        watch(self.store, second, first, third)
        if third != NEVER:
            watch(self.store, third, first, second)

    def attach(self, clause: Int) -> None:
        literals = self.arena.items + clause + LITERALS
        watch(self.store, literals[0], literals[1], reference(clause))
        watch(self.store, literals[1], literals[0], reference(clause))

    def detach_from(self, first: Int) -> None:
        """Remove the watches of this clause and of all later ones.

        Each bucket is swept once: until the end, a negated capacity marks it as done.
        """
        clause = first
        while clause < self.arena.size:
            for i in range(2):
                bucket = bucket_for(self.store, negated(self.arena.items[clause + LITERALS + i]))
                if bucket.capacity > 0:
                    self.store.work += 2 + bucket.size // 8
                    sweep(bucket, first)
                    bucket.capacity = -bucket.capacity
                    self.swept.push(cython.cast(Int, bucket))
            clause += LITERALS + self.arena.items[clause + SIZE]
        while self.swept.size:
            cython.cast(cython.pointer[List], self.swept.pop()).capacity *= -1

    def forget(self, now: Int, patience: Int) -> None:
        """At the root, drop the learnt clauses that took part in none of the last `patience` conflicts or so."""
        self.detach_from(self.first_learnt)
        clause = kept = self.first_learnt
        while clause < self.arena.size:
            words = self.arena.items + clause
            length, glue = LITERALS + words[SIZE], words[GLUE]
            life = LOW_GLUE_LIFE if glue <= LOW_GLUE else MIDDLE_GLUE_LIFE if glue <= MIDDLE_GLUE else 1
            if glue == 0 or now - words[LAST_USE] < patience * life:
                memmove(self.arena.items + kept, words, length * cython.sizeof(Int))
                self.attach(kept)
                kept += length
            clause += length
        self.store.work += (self.arena.size - self.first_learnt) // 4
        self.arena.size = kept

    def propagate(self, view: Int, old: Int, new: Int) -> Flag:
        """Wake the clauses that the rise of a view's bound from `old` to `new` affects. False on a conflict."""
        watched = self.store.views + view
        passed, reached = at_least(view, old), at_least(view, new)
        if watched.buckets == cython.NULL:
            return visit(self, cython.address(watched.watches), passed, reached)
        for number in range(bucket_number(watched, old + 1), bucket_number(watched, new) + 1):
            bucket = watched.buckets + number
            if bucket.size and not visit(self, bucket, passed, reached):
                return False
        return True

    def explain(self, clause: Int, view: Int, into: Stack) -> None:
        """Add the negations of the clause's literals, except that on the view: they are why that one holds."""
        literals = self.arena.items + clause + LITERALS
        for i in range(self.arena.items[clause + SIZE]):
            if view_of(literals[i]) != view:
                into.push(negated(literals[i]))


@cython.cfunc
@cython.inline
def reference(clause: Int) -> Int:
    """A word that names a clause. It cannot be taken for a literal, since no view has all its bits set."""
    return clause * ONE + VIEW_MASK


@cython.cfunc
@cython.inline
def clause_of(word: Int) -> Int:
    """-1 if the word is a literal."""
    return word >> VIEW_BITS if view_of(word) == VIEW_MASK else -1


@cython.cfunc
@cython.inline
def bucket_number(view: cython.pointer[View], bound: Int) -> Int:
    return clamp((bound - view.bucket_base) >> view.bucket_shift, 0, view.last_bucket)


@cython.cfunc
def make_buckets(store: Store, view: Int) -> cython.void:
    watched = store.views + view
    watched.bucket_base = store.root[view] + 1
    span: Int = max(0, store.root_high(view) - watched.bucket_base)
    while span >> watched.bucket_shift >= MOST_BUCKETS:
        watched.bucket_shift += 1
    watched.last_bucket = span >> watched.bucket_shift
    words = store.allocate((watched.last_bucket + 1) * (cython.sizeof(List) // cython.sizeof(Int)))
    watched.buckets = cython.cast(cython.pointer[List], words)


@cython.cfunc
@cython.inline
def bucket_for(store: Store, trigger: Int) -> cython.pointer[List]:
    watched = store.views + view_of(trigger)
    if watched.buckets == cython.NULL:
        if store.root_span(view_of(trigger)) <= 1:
            return cython.address(watched.watches)
        make_buckets(store, view_of(trigger))
    return watched.buckets + bucket_number(watched, bound_of(trigger))


@cython.cfunc
@cython.inline
def watch(store: Store, literal: Int, blocker: Int, rest: Int) -> cython.void:
    entry = cython.cast(cython.pointer[Watch], store.extend(bucket_for(store, negated(literal)), WATCH_WORDS))
    entry.trigger, entry.blocker, entry.rest = negated(literal), blocker, rest


@cython.cfunc
def sweep(bucket: cython.pointer[List], first: Int) -> cython.void:
    """Remove the watches of the clause `first` and of all later ones."""
    watches = cython.cast(cython.pointer[Watch], bucket.items)
    kept: Int = 0
    for i in range(bucket.size // WATCH_WORDS):
        if clause_of(watches[i].rest) < first:
            watches[kept] = watches[i]
            kept += 1
    bucket.size = kept * WATCH_WORDS


@cython.cfunc
@cython.inline
def visit(clauses: Clauses, bucket: cython.pointer[List], passed: Int, reached: Int) -> Flag:
    """Wake the watches whose triggers are above the literal `passed`, and at most `reached`."""
    entry = cython.cast(cython.pointer[Watch], bucket.items)
    end = cython.cast(cython.pointer[Watch], bucket.items + bucket.size)
    clauses.store.work += 1 + bucket.size // 8
    while entry != end:
        if entry.trigger <= passed or entry.trigger > reached or clauses.store.holds(entry.blocker):
            pass
        elif view_of(entry.rest) != VIEW_MASK:  # a short clause
            if clauses.store.fails(entry.rest):
                if not clauses.store.imply(entry.blocker, entry.trigger, negated(entry.rest)):
                    return False
            elif clauses.store.fails(entry.blocker):
                clauses.store.imply(entry.rest, entry.trigger, negated(entry.blocker))
        elif move_watch(clauses, entry):
            end -= 1
            bucket.size -= WATCH_WORDS
            entry[0] = end[0]
            continue
        elif clauses.store.fails(entry.blocker):
            clauses.explain(clause_of(entry.rest), -1, clauses.store.reasons)
            return clauses.store.conclude(NEVER)
        elif not clauses.store.holds(entry.blocker):
            clauses.store.push(entry.blocker, BY_CLAUSE, clause_of(entry.rest), 0)
        entry += 1
    return True


@cython.cfunc
@cython.inline
def move_watch(clauses: Clauses, entry: cython.pointer[Watch]) -> Flag:
    """Watch another literal that may still hold, if there is one. The blocker becomes the other watched literal."""
    words = clauses.arena.items + clause_of(entry.rest)
    literals, failed = words + LITERALS, negated(entry.trigger)
    other = entry.blocker = literals[0] ^ literals[1] ^ failed  # whichever of the first two has not failed
    clauses.store.work += 2
    if clauses.store.holds(other):
        return False
    size, position = words[SIZE], words[CURSOR]
    for tried in range(size - 2):
        if not clauses.store.fails(literals[position]):
            literals[0], literals[1], literals[position] = other, literals[position], failed
            words[CURSOR] = position
            watch(clauses.store, literals[1], other, entry.rest)
            clauses.store.work += 1 + tried // 4
            return True
        position = position + 1 if position + 1 < size else 2
    clauses.store.work += size // 4
    return False
