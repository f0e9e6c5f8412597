"""Memory that a parent writes and its forked workers read, so that neither ever waits for the other."""

import mmap
import struct
from zlib import crc32

import numpy as np

from fzncc.workers.protocol import BestSolution

_CHECKSUM = struct.Struct("I")
_CHECKSUM_AT = 4
_SOLUTION_AT = 8


class SharedState:
    """A stop flag, a checksum, and a `BestSolution`. The checksum tells a new post, and a half-made one."""

    def __init__(self, decision_count: int) -> None:
        self._memory = mmap.mmap(-1, _SOLUTION_AT + 8 * (2 + decision_count))
        self._seen = 0

    def stop(self) -> None:
        self._memory[0] = 1

    def is_stopped(self) -> bool:
        return self._memory[0] == 1

    def post(self, best: BestSolution) -> None:
        solution = np.concatenate(([best.objective, best.bound], best.decisions), dtype=np.int64).tobytes()
        self._memory[_SOLUTION_AT:] = solution
        _CHECKSUM.pack_into(self._memory, _CHECKSUM_AT, crc32(solution))

    def new_best(self) -> BestSolution | None:
        (checksum,) = _CHECKSUM.unpack_from(self._memory, _CHECKSUM_AT)
        if checksum == self._seen:
            return None
        solution = self._memory[_SOLUTION_AT:]
        if crc32(solution) != checksum:
            return None
        self._seen = checksum
        values = np.frombuffer(solution, dtype=np.int64)
        return BestSolution(int(values[0]), values[2:].copy(), int(values[1]))
