"""An explanation is a list of tables, which the terminal and the page both show."""

from collections.abc import Sequence
from textwrap import fill
from typing import NamedTuple

_WIDTH = 118


class Table(NamedTuple):
    title: str
    columns: tuple[str, ...]  # none for rows that are one paragraph each
    rows: Sequence[tuple[str, ...]]
    shown: int = 6  # rows, on a terminal


def as_text(tables: Sequence[Table]) -> str:
    return "\n".join("".join(f"{line}\n" for line in _lines(table)) for table in tables if table.rows)


def _lines(table: Table) -> list[str]:
    rows = [tuple(map(_printable, row)) for row in table.rows[: table.shown]]
    if table.columns:
        columns = [column for column in zip(table.columns, *rows, strict=True) if any(column[1:])]
        padded = [[cell.ljust(max(map(len, column))) for cell in column] for column in columns]
        lines = [_clipped("  " + "  ".join(cells).rstrip()) for cells in zip(*padded, strict=True)]
    else:
        lines = [fill(row[0], _WIDTH, initial_indent="  ", subsequent_indent="    ") for row in rows]
    hidden = len(table.rows) - len(rows)
    return [_printable(table.title), *lines, *[f"  and {hidden:,} more"] * (hidden > 0)]


def _clipped(line: str) -> str:
    return line if len(line) <= _WIDTH else line[: _WIDTH - 3] + "..."


def _printable(text: str) -> str:
    """A name from the input must not steer the terminal."""
    return text if text.isprintable() else "".join(char if char.isprintable() else "?" for char in text)
