"""An input's bytes, and the module that they hold."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import NamedTuple

from fzncc.ir.errors import InputError
from fzncc.ir.module import Module

_HEAD = 1 << 16  # bytes that are enough to tell IR from FlatZinc


class Source(NamedTuple):
    """FlatZinc, as text or JSON, or IR."""

    data: bytes
    name: str
    is_flattened: bool = False  # by us, so that the user has no file in which to look up a line

    @staticmethod
    def read(file: str) -> Source:
        """The file of that name, or standard input for `-`."""
        try:
            return Source(sys.stdin.buffer.read(), "<stdin>") if file == "-" else Source(Path(file).read_bytes(), file)
        except OSError as error:
            raise InputError(f"cannot read it: {error.strerror}", file=file) from None

    def parse(self) -> Module:
        from fzncc.frontend.reader import read
        from fzncc.ir.parser import is_ir, parse_module
        from fzncc.ir.verify import verify

        if not is_ir(self.data[:_HEAD].decode("utf-8-sig", errors="replace")):
            return read(self.data, self.name)
        module = parse_module(self.data.decode("utf-8-sig", errors="replace"), self.name)
        verify(module)
        return module
