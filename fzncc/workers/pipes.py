"""Whole messages through a pipe's file descriptor. Each is its length, and then its bytes."""

import os

_LENGTH_BYTES = 8
_LONGEST_READ = 2**20  # bytes; `os.read` allocates all that it is asked for, and a pipe gives far less at a time


def write_message(pipe: int, message: bytes) -> None:
    rest = memoryview(len(message).to_bytes(_LENGTH_BYTES) + message)
    while rest:
        rest = rest[os.write(pipe, rest) :]


def read_message(pipe: int) -> bytes:
    """Raises `EOFError` once the writer is gone, also in the middle of a message."""
    return _read_exactly(pipe, int.from_bytes(_read_exactly(pipe, _LENGTH_BYTES)))


def _read_exactly(pipe: int, count: int) -> bytes:
    parts = []
    while count:
        part = os.read(pipe, min(count, _LONGEST_READ))
        if not part:
            raise EOFError
        parts.append(part)
        count -= len(part)
    return b"".join(parts)
