"""An input's bytes, and the module that they hold."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import NamedTuple

from fzncc.frontend.encoding import decode
from fzncc.frontend.reader import read
from fzncc.ir.errors import InputError
from fzncc.ir.module import Module
from fzncc.ir.parser import is_ir, parse_module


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
        text = decode(self.data, self.name)
        if is_ir(text):
            return parse_module(text, self.name)
        del text
        return read(self.data, self.name)
