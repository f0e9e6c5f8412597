"""Structures: statements that constrain nothing, and describe routes or a schedule to the strategies for them.

A structure's operands are the columns of a few tables. Each says beside its type which column it is:

    lags: Annotated[Terms, Column("precedence", "lag")]

The passes and the runtime read whole columns (`args.lags`). The IR's text has rows (`| precedence ..., lag=2`).
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from fzncc.ir.operation import Predicate, unequal_lengths


class Column(NamedTuple):
    table: str
    field: str  # its name in a row
    default: int | None = None  # a row leaves this value out
    is_list: bool = False  # a row has a list here, and the operand has those lists end to end
    refers_to: str | None = None  # the operand that its entries are positions in; the text names the variable there
    words: tuple[tuple[str, int], ...] = ()  # special values, which the text has as words


class Structure(Predicate):
    """Always true: it is advice, and the statements that it was read from stay."""

    is_structure = True

    def __init__(self) -> None:
        self.tables: dict[str, dict[str, Column]] = {}  # each table's columns, by their operands
        for operand, annotation in self.Operands.__annotations__.items():
            for column in getattr(annotation, "__metadata__", ()):
                self.tables.setdefault(column.table, {})[operand] = column
        for table, columns in self.tables.items():  # a list is long, so it ends its row
            self.tables[table] = dict(sorted(columns.items(), key=lambda item: item[1].is_list))
        super().__init__()

    def evaluate(self, *args: Any) -> bool:
        return True

    def row_label(self, args: Any, table: str, row: int) -> str | None:
        """The number by which other rows know this one, if they do."""
        return None

    def list_lengths(self, args: Any, operand: str) -> Sequence[int]:
        """For a column of lists, the length of each row's."""
        raise NotImplementedError

    def flaw(self, args: Any) -> str | None:
        for columns in self.tables.values():
            plain = {operand: getattr(args, operand) for operand, column in columns.items() if not column.is_list}
            if flaw := unequal_lengths(**plain):
                return flaw
        return None
