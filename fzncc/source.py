"""An input's bytes, and the module that they hold."""

from __future__ import annotations

import sys
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from fzncc import system
from fzncc.frontend.encoding import decode
from fzncc.frontend.reader import read_text
from fzncc.ir.errors import InputError
from fzncc.ir.module import Module
from fzncc.ir.parser import is_ir, parse_module


class Source(NamedTuple):
    """FlatZinc, as text or JSON, or IR."""

    data: bytes
    name: str
    is_flattened: bool = False
    """Whether fzncc flattened it from a model. The user then has no FlatZinc file in which to look up a line."""
    output_model: bytes | None = None
    """The `.ozn` text that MiniZinc wrote with it, which has the model's own names."""
    model_variables: Collection[str] | None = None
    """The names of the model's decision variables. If they are given, the outputs take the model's names and shapes.
    If not, they stay as in the FlatZinc, which is what MiniZinc needs in order to print a solution."""

    @staticmethod
    def read(file: str) -> Source:
        """The file of that name, or standard input for `-`."""
        try:
            if file == "-":
                return Source(system.interruptibly(sys.stdin.buffer.read), "<stdin>")
            return Source(system.interruptibly(Path(file).read_bytes), file)
        except OSError as error:
            raise InputError(f"cannot read it: {error.strerror}", file=file) from None

    def parse(self) -> Module:
        text = decode(self.data, self.name)
        if is_ir(text):
            return parse_module(text, self.name)
        module = read_text(text, self.name)
        if self.output_model is not None:
            self._restore_names(module, self.output_model)
        return module

    def _restore_names(self, module: Module, text: bytes) -> None:
        from fzncc.minizinc.output_model import OutputModel

        output_model = OutputModel(text, module.outputs)
        if self.is_flattened or output_model.fits():
            output_model.label(module)
            if self.model_variables is not None:
                module.outputs = output_model.outputs(self.model_variables)
