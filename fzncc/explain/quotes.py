"""The text in the model that a constraint comes from."""

import re
from collections.abc import Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

from fzncc.compiler import Compiled

# A constraint's `mzn_path` lists the expressions that MiniZinc went through to reach it, from the outside in.
_STEP = re.compile(r'(?<![^;"])([^|;"]+)\|(\d+)\|\d+\|(\d+)\|\d+\|([^;]*);')
# These only collect constraints: `forall`, `/\`, `let`, `if`, an array or its comprehension, and a generator's value.
_COLLECTOR = re.compile(r"ca\|(\\+\d+@)?forall|bin\|'/\\+'|let|ite|ac|al|il\|\d+|\w+=.*")
_CODE = re.compile(r'(?:"(?:\\.|[^"\\])*"|[^%])*')  # a line up to its comment


class _Step(NamedTuple):
    file: str
    first_line: int
    last_line: int
    kind: str


class Quotes:
    """Only a model that fzncc flattened itself can be quoted."""

    def __init__(self, compiled: Compiled) -> None:
        self._source = compiled.source
        self._places = compiled.module.sources

    def of(self, line: int) -> str:
        """The whole source of the constraint on this line of the FlatZinc, joined into one line."""
        if not self._source.is_flattened or line not in self._places:
            return ""
        text = self._flatzinc_lines[line - 1].decode(errors="replace")
        steps = [_Step(file, int(first), int(last), kind) for file, first, last, kind in _STEP.findall(text)]
        first, last = _extent(steps, cited=int(self._places[line].rpartition(":")[2]))
        lines = _lines_of(steps[0].file)[first - 1 : last]
        # A comment before the last line would seem to swallow what follows it.
        code = [found[0] for found in map(_CODE.match, lines[:-1]) if found]
        return " ".join(" ".join(code + lines[-1:]).split())

    @cached_property
    def _flatzinc_lines(self) -> list[bytes]:
        return self._source.data.split(b"\n")


def _extent(steps: Sequence[_Step], cited: int) -> tuple[int, int]:
    """The first and last line of the constraint around the cited line, and of all that begins on that line."""
    around = [step for step in steps if step.file == steps[0].file and step.first_line <= cited <= step.last_line]
    shown = [step for step in around if step.first_line == cited or not _COLLECTOR.fullmatch(step.kind)]
    first = min((step.first_line for step in shown), default=cited)
    last = max((step.last_line for step in shown), default=cited)
    return first, last


@cache
def _lines_of(file: str) -> list[str]:
    try:
        return Path(file).read_text(encoding="utf-8", errors="replace").split("\n")
    except OSError:  # such as the name that MiniZinc gives to the assignments of -D
        return []
