"""Raw memory, small containers, the undo trail and random numbers.

The runtime uses plain pointers and not memory views, which are slower to pass around and to compile.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.cpython.buffer import PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from cython.cimports.fzncc.runtime.support.native import Int, Ints, Overwritten, Real, Reals, exit_at_once
from cython.cimports.libc.stdio import fputs, stderr
from cython.cimports.libc.stdlib import calloc, free, realloc
from cython.cimports.libc.string import memcpy

FIRST_CAPACITY = cython.declare(Int, 64)  # items of a stack or trail; most never need more


def resized(block: cython.p_void, size: Int) -> cython.p_void:
    """Hot loops cannot raise, so when a buffer cannot grow the process ends."""
    block = realloc(block, size)
    if block == cython.NULL:
        fputs("fzncc: out of memory\n", stderr)
        exit_at_once(1)
    return block


def data_of(array: Any) -> Ints:
    """A pointer into a contiguous array of 64-bit integers. It is valid only while the array lives."""
    buffer = cython.declare(Py_buffer)  # type: ignore[name-defined]  # noqa: F821 (built into Cython)
    PyObject_GetBuffer(array, cython.address(buffer), PyBUF_SIMPLE)
    data: Ints = cython.cast(Ints, buffer.buf)
    PyBuffer_Release(cython.address(buffer))
    return data


def to_array(values: Ints, count: Int) -> Any:
    """A NumPy copy."""
    array = np.empty(count, np.int64)
    memcpy(data_of(array), values, count * cython.sizeof(Int))
    return array


class Memory:
    """Hands out zeroed blocks, and frees them all when it is itself freed. So keep it as long as any of its
    pointers.

        self.memory = Memory()
        self.counts = self.memory.zeros(100)
    """

    def __cinit__(self) -> None:
        self.arrays = []

    def __dealloc__(self) -> None:
        while self.newest != cython.NULL:
            block: cython.pp_void = self.newest
            self.newest = cython.cast(cython.pp_void, block[0])
            free(block)

    def allocate(self, count: Int, size: Int) -> cython.p_void:
        # Two words before each block chain it to the last one and keep it aligned.
        block: cython.pp_void = cython.cast(cython.pp_void, calloc(count * size + 2 * cython.sizeof(Ints), 1))
        if block == cython.NULL:
            raise MemoryError
        block[0] = self.newest
        self.newest = block
        return block + 2

    def zeros(self, count: Int) -> Ints:
        return cython.cast(Ints, self.allocate(count, cython.sizeof(Int)))

    def filled(self, count: Int, value: Int) -> Ints:
        block: Ints = self.zeros(count)
        for i in range(count):
            block[i] = value
        return block

    def reals(self, count: Int) -> Reals:
        return cython.cast(Reals, self.allocate(count, cython.sizeof(Real)))

    def view(self, array: Any) -> Ints:
        """The integers of an array or list, to be read only: a NumPy table is shared, not copied."""
        array = np.ascontiguousarray(array, np.int64)
        self.arrays.append(array)
        return data_of(array)

    def copy(self, array: Any) -> Ints:
        """The integers of an array or list, in a block that may be written."""
        return self.view(np.array(array, np.int64))


class Stack:
    """Integers in a buffer that doubles when full, so a search soon stops allocating."""

    def __dealloc__(self) -> None:
        free(self.items)

    def grow(self) -> None:
        self.capacity = max(FIRST_CAPACITY, 2 * self.capacity)
        self.items = cython.cast(Ints, resized(self.items, self.capacity * cython.sizeof(Int)))


class IndexSet:
    """A sparse set of the indices below a limit, with constant-time changes. Its members are `items[:size]`."""

    def __init__(self, limit: int) -> None:
        self.memory = Memory()
        self.items = self.memory.zeros(limit)
        self.places = self.memory.filled(limit, -1)

    def clear(self) -> None:
        for i in range(self.size):
            self.places[self.items[i]] = -1
        self.size = 0


class Trail:
    """An undo log: it remembers what each write replaced. All state that a probe changes is written through it.

    trail.write(counts + 3, 7)  # counts[3] is 7
    trail.undo()  # counts[3] is what it was
    """

    def __dealloc__(self) -> None:
        free(self.bottom)

    def grow(self) -> None:
        used: Int = self.top - self.bottom
        capacity: Int = max(FIRST_CAPACITY, 2 * (self.end - self.bottom))
        block: cython.p_void = resized(self.bottom, capacity * cython.sizeof(Overwritten))
        self.bottom = cython.cast(cython.pointer[Overwritten], block)
        self.top = self.bottom + used
        self.end = self.bottom + capacity

    def undo_to(self, mark: Int) -> None:
        """Take back the writes made since `size()` returned `mark`."""
        entry: cython.pointer[Overwritten] = self.top
        bottom: cython.pointer[Overwritten] = self.bottom + mark
        while entry != bottom:
            entry -= 1
            entry.place[0] = entry.value
        self.top = bottom


class Random:
    """The SplitMix64 generator. A seed gives the same numbers on every machine."""

    def __init__(self, seed: int) -> None:
        self.state = seed % 2**64
        self.state = self.bits()

    def shuffle(self, items: Ints, count: Int) -> None:
        for i in range(count - 1, 0, -1):
            j: Int = self.below(i + 1)
            items[i], items[j] = items[j], items[i]
