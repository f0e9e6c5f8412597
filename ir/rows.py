"""A structure's tables as rows of text, and back:  `| use 3: resource=1, task=%b, duration=4`."""

from collections import Counter
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from fzncc.ir.errors import InputError
from fzncc.ir.structure import Column, Structure
from fzncc.ir.terms import Var

Entry = Var | int | str
"""A variable, a number or a word."""


class Row(NamedTuple):
    table: str
    label: str | None
    fields: list[tuple[str, Entry | list[Entry]]]

    def __str__(self) -> str:
        label = "" if self.label is None else f" {self.label}:"
        return f"| {self.table}{label} {', '.join(f'{name}={_text(value)}' for name, value in self.fields)}"


def _text(value: Entry | list[Entry]) -> str:
    return f"[{', '.join(map(str, value))}]" if isinstance(value, list) else str(value)


def rows_of(op: Structure, args: Any) -> list[Row] | None:
    """None where the columns do not fit each other, so that they make no rows."""
    if op.flaw(args):
        return None
    rows = []
    for table, columns in op.tables.items():
        by_column = []
        for operand, column in columns.items():
            entries: list[Any] = _spelled(args, operand, column)
            if column.is_list:
                ends = [0, *accumulate(op.list_lengths(args, operand))]
                if ends[-1] != len(entries):
                    return None
                entries = [entries[begin:end] for begin, end in pairwise(ends)]
            by_column.append(entries)
        for number, values in enumerate(zip(*by_column, strict=True)):
            cells = zip(columns.values(), values, strict=True)
            fields = [(column.field, value) for column, value in cells if value not in (column.default, [])]
            rows.append(Row(table, op.row_label(args, table, number), fields))
    return rows


def _spelled(args: Any, operand: str, column: Column) -> list[Entry]:
    """A column with its words and names. A position stays a number if no variable stands there and only there."""
    spellings: dict[Any, Entry] = {value: word for word, value in column.words}
    if column.refers_to:
        terms = getattr(args, column.refers_to)
        counts = Counter(terms)
        spellings |= {at: term for at, term in enumerate(terms) if isinstance(term, Var) and counts[term] == 1}
    entries = getattr(args, operand)
    return list(map(spellings.get, entries, entries))


class RowReader:
    """Gathers the rows below one `structure` line into columns."""

    def __init__(self, op: Structure) -> None:
        self.op = op
        self.columns: dict[str, list[Var | int]] = {}  # by operand; only those of the tables that have rows
        self._positions: dict[str, dict[Entry, int]] = {}  # of the entries of the columns that others refer to
        self._rows: dict[str, list[tuple[Row, int]]] = {table: [] for table in op.tables}  # with their lines
        for columns in op.tables.values():
            self._positions |= {column.refers_to: {} for column in columns.values() if column.refers_to}

    def add(self, row: Row, line: int) -> None:
        if row.table not in self.op.tables:
            known = f"its rows are {', '.join(self.op.tables)}" if self.op.tables else "it has none"
            raise InputError(f"{self.op.name} has no row `{row.table}`: {known}")
        columns, given = self.op.tables[row.table], dict(row.fields)
        names = [column.field for column in columns.values()]
        if len(given) < len(row.fields) or not given.keys() <= set(names):
            raise InputError(f"a row `{row.table}` takes {', '.join(names)}, once each")
        for operand, column in columns.items():
            value = given.get(column.field, [] if column.is_list else column.default)
            if value is None or isinstance(value, list) != column.is_list:
                wanted = "a list" if column.is_list else "a value"
                raise InputError(f"a row `{row.table}` needs {wanted} for {column.field}")
            entries = self.columns.setdefault(operand, [])
            if operand in self._positions and isinstance(value, Var):
                self._positions[operand].setdefault(value, len(entries))
            entries += [self._meaning(entry, column) for entry in (value if isinstance(value, list) else [value])]
        self._rows[row.table].append((row, line))

    def _meaning(self, entry: Entry, column: Column) -> Var | int:
        if isinstance(entry, str):
            if entry not in (words := dict(column.words)):
                raise InputError(f"`{entry}` is no value for {column.field}")
            return words[entry]
        if column.refers_to and isinstance(entry, Var):
            if entry not in self._positions[column.refers_to]:
                raise InputError(f"{entry} is not among the {column.refers_to} in the rows above")
            return self._positions[column.refers_to][entry]
        return entry

    def check(self, args: Any) -> None:
        """A row that was deleted or cut short would silently shift the rest, so labels and lengths must be right."""
        if self.op.flaw(args):
            return  # the verifier says what it is
        for table, rows in self._rows.items():
            for number, (row, line) in enumerate(rows):
                if row.label not in (None, label := self.op.row_label(args, table, number)):
                    raise InputError(f"this row is `{table} {label}`" if label else "this row takes no number", line)
            for operand, column in self.op.tables[table].items():
                lengths = self.op.list_lengths(args, operand) if column.is_list else ()
                for (row, line), length in zip(rows, lengths, strict=False):
                    written = dict(row.fields).get(column.field, [])
                    if isinstance(written, list) and len(written) != length:
                        raise InputError(f"{column.field} needs {length} entries, not {len(written)}", line)
