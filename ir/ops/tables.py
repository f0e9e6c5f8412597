"""Work on a constant table is done once, however many statements read that table."""

from collections.abc import Callable, Hashable, Sequence
from functools import wraps
from typing import Any, TypeVar

MOST_REMEMBERED = 4096

_Result = TypeVar("_Result")


def once_per_table(function: Callable[..., _Result]) -> Callable[..., _Result]:
    """Caches by the first argument's identity, as hashing it would cost as much as the work."""
    known: dict[tuple[int, tuple[Hashable, ...]], tuple[Sequence[Any], _Result]] = {}

    @wraps(function)
    def remembered(table: Sequence[Any], *rest: Hashable) -> _Result:
        key = id(table), rest
        entry = known.get(key)
        if entry is None:
            if len(known) >= MOST_REMEMBERED:
                known.clear()
            entry = known[key] = table, function(table, *rest)  # holding the table keeps its identity unique
        return entry[1]

    return remembered
