"""Clauses over bounds, each watched by two of its literals. No view occurs twice in a clause.

A watch is three words: the literal that wakes it, another literal of the clause, and a reference to the clause.
A clause of the model with at most three literals is held in its watches alone, the third in place of the reference.
A view's watches stand in buckets by value, so that a bound that rises meets little more than those it passes.
"""

import cython
from cython.cimports.fzncc.runtime.strategies.exact.clauses import CURSOR, GLUE, LAST_USE, LITERALS, SIZE
from cython.cimports.fzncc.runtime.strategies.exact.literals import (
    NEVER,
    ONE,
    VIEW_BITS,
    VIEW_MASK,
    at_least,
    bound_of,
    negated,
    view_of,
)
from cython.cimports.fzncc.runtime.strategies.exact.store import BY_CLAUSE, List, Store, View
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, Stack, clamp
from cython.cimports.libc.string import memmove

MOST_BUCKETS = cython.declare(Int, 128)


class Clauses:
    def __init__(self, store: Store) -> None:
        self.store, self.arena, self.swept = store, Stack(), Stack()

    def add(self, literals: Ints, size: Int, glue: Int, now: Int) -> Int:
        """The first two literals are watched."""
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
        """Remove the watches of this clause and all later ones. A bucket's capacity is negated once it is swept."""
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
        """At the root, drop the learnt clauses that have long been of no use. The lower the glue, the longer."""
        self.detach_from(self.first_learnt)
        clause = kept = self.first_learnt
        while clause < self.arena.size:
            words = self.arena.items + clause
            length, glue = LITERALS + words[SIZE], words[GLUE]
            allowed = patience * (40 if glue <= 3 else 6 if glue <= 7 else 1)
            if glue == 0 or now - words[LAST_USE] < allowed:
                memmove(self.arena.items + kept, words, length * cython.sizeof(Int))
                self.attach(kept)
                kept += length
            clause += length
        self.store.work += (self.arena.size - self.first_learnt) // 4
        self.arena.size = kept

    def propagate(self, view: Int, old: Int, new: Int) -> Flag:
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
        """The literals that left the clause only that on the view."""
        literals = self.arena.items + clause + LITERALS
        for i in range(self.arena.items[clause + SIZE]):
            if view_of(literals[i]) != view:
                into.push(negated(literals[i]))


@cython.cfunc
@cython.inline
def reference(clause: Int) -> Int:
    """It has a view that no literal has."""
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
    span: Int = max(0, -store.root[view ^ 1] - watched.bucket_base)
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
        if store.root[view_of(trigger)] + store.root[view_of(trigger) ^ 1] >= -1:
            return cython.address(watched.watches)
        make_buckets(store, view_of(trigger))
    return watched.buckets + bucket_number(watched, bound_of(trigger))


@cython.cfunc
@cython.inline
def watch(store: Store, literal: Int, other: Int, third: Int) -> cython.void:
    entry = store.extend(bucket_for(store, negated(literal)), 3)
    entry[0], entry[1], entry[2] = negated(literal), other, third


@cython.cfunc
def sweep(bucket: cython.pointer[List], first: Int) -> cython.void:
    kept: Int = 0
    items = bucket.items
    for i in range(0, bucket.size, 3):
        if clause_of(items[i + 2]) < first:
            items[kept], items[kept + 1], items[kept + 2] = items[i], items[i + 1], items[i + 2]
            kept += 3
    bucket.size = kept


@cython.cfunc
@cython.inline
def visit(clauses: Clauses, bucket: cython.pointer[List], passed: Int, reached: Int) -> Flag:
    """Wake the watches whose literals are above `passed` and at most `reached`."""
    entry, end = bucket.items, bucket.items + bucket.size
    clauses.store.work += 1 + bucket.size // 8
    while entry != end:
        if entry[0] <= passed or entry[0] > reached or clauses.store.holds(entry[1]):
            pass
        elif view_of(entry[2]) != VIEW_MASK:
            if clauses.store.fails(entry[2]):
                if not clauses.store.imply(entry[1], entry[0], negated(entry[2])):
                    return False
            elif clauses.store.fails(entry[1]):
                clauses.store.imply(entry[2], entry[0], negated(entry[1]))
        elif found_other_watch(clauses, entry):
            end -= 3
            bucket.size -= 3
            entry[0], entry[1], entry[2] = end[0], end[1], end[2]
            continue
        elif clauses.store.fails(entry[1]):
            clauses.explain(clause_of(entry[2]), -1, clauses.store.reasons)
            return clauses.store.conclude(NEVER)
        elif not clauses.store.holds(entry[1]):
            clauses.store.push(entry[1], BY_CLAUSE, clause_of(entry[2]), 0)
        entry += 3
    return True


@cython.cfunc
@cython.inline
def found_other_watch(clauses: Clauses, entry: Ints) -> Flag:
    """Move a watch to a literal that may still hold. If it stays, its second word is the other watched literal."""
    words = clauses.arena.items + clause_of(entry[2])
    literals, failed = words + LITERALS, negated(entry[0])
    other = entry[1] = literals[0] ^ literals[1] ^ failed
    clauses.store.work += 2
    if clauses.store.holds(other):
        return False
    size, position = words[SIZE], words[CURSOR]
    for tried in range(size - 2):
        if not clauses.store.fails(literals[position]):
            literals[0], literals[1], literals[position] = other, literals[position], failed
            words[CURSOR] = position
            watch(clauses.store, literals[1], other, entry[2])
            clauses.store.work += 1 + tried // 4
            return True
        position = position + 1 if position + 1 < size else 2
    clauses.store.work += size // 4
    return False
