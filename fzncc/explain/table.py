"""An explanation is a list of tables, which the terminal and the page both show."""

from collections.abc import Sequence
from textwrap import fill, wrap
from typing import NamedTuple

_WIDTH = 118  # characters in a line of text
_NARROWEST_LAST_COLUMN = 40  # characters; if less is left, a long last cell goes beneath its row
_GAP = "  "


class Table(NamedTuple):
    title: str
    columns: tuple[str, ...]  # none for rows that are one paragraph each
    rows: Sequence[tuple[str, ...]]
    shown: int = 6  # rows, on a terminal


def as_text(tables: Sequence[Table]) -> str:
    return "\n".join("".join(f"{line}\n" for line in _lines(table)) for table in tables if table.rows)


def _lines(table: Table) -> list[str]:
    rows = [tuple(map(_printable, row)) for row in table.rows[: table.shown]]
    lines = [_printable(table.title)]
    if table.columns:
        lines += _in_columns(table.columns, rows)
    else:
        lines += [fill(paragraph, _WIDTH, initial_indent=_GAP, subsequent_indent=2 * _GAP) for (paragraph,) in rows]
    if hidden := len(table.rows) - len(rows):
        lines.append(f"{_GAP}and {hidden:,} more")
    return lines


def _in_columns(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    """Empty columns are left out. The last one is wrapped, so that a long constraint is shown whole."""
    columns = [column for column in zip(headings, *rows, strict=True) if any(column[1:])]
    widths = [max(map(len, column)) for column in columns[:-1]]
    lines = []
    for *cells, last in zip(*columns, strict=True):
        start = _GAP + "".join(cell.ljust(width) + _GAP for cell, width in zip(cells, widths, strict=True))
        room = _WIDTH - len(start)
        if len(last) <= room or not last:
            lines.append((start + last).rstrip())
        elif room >= _NARROWEST_LAST_COLUMN:
            lines += _wrapped(last, start, " " * len(start))
        else:
            lines += [start.rstrip(), *_wrapped(last, 3 * _GAP, 3 * _GAP)]
    return lines


def _wrapped(text: str, first_indent: str, later_indent: str) -> list[str]:
    return wrap(text, _WIDTH, initial_indent=first_indent, subsequent_indent=later_indent, break_on_hyphens=False)


def _printable(text: str) -> str:
    """A name from the input must not steer the terminal."""
    return text if text.isprintable() else "".join(char if char.isprintable() else "?" for char in text)
