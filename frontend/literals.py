"""The values of FlatZinc's literals."""

import re
from math import inf, isfinite

from fzncc.ir.domain import INT_MAX, Domain
from fzncc.ir.errors import InputError
from fzncc.ir.terms import Interval

_INTEGER = re.compile(r"([-+]?)(?:0x([0-9A-Fa-f]+)|0o([0-7]+)|([0-9]+))")
_FLOAT = re.compile(r"[0-9]\.[0-9]|(?<![\w.])[0-9]+[eE][-+]?[0-9]")
_DECIMAL = re.compile(r"[-+]?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?")
_BASES = {2: 16, 3: 8, 4: 10}
_INFINITIES = {"infinity": INT_MAX, "+infinity": INT_MAX, "-infinity": -INT_MAX}
_MOST_DIGITS = 22  # of a 64-bit number in octal


def integer(atom: str) -> int | None:
    match = _INTEGER.fullmatch(atom)
    if not match or not match.lastindex:
        return None
    digits = match[match.lastindex].lstrip("0") or "0"
    if len(digits) > _MOST_DIGITS or (value := int(digits, _BASES[match.lastindex])) > INT_MAX:
        raise InputError(f"the integer {abbreviated(atom)} is outside the limit of ±(2^63 - 1)")
    return -value if match[1] == "-" else value


def integer_set(atom: str) -> Domain | None:
    """From `1..3` or `{1,3}`. The JSON reader also writes `{1..3,5..6}`."""
    if atom == "{}":
        return Domain(())
    if not atom.startswith("{") and ".." not in atom:
        return None
    ranges = []
    for member in atom.strip("{}").split(","):
        first, dots, last = member.partition("..")
        low, high = (_INFINITIES.get(bound) or integer(bound) for bound in (first, last if dots else first))
        if low is None or high is None:
            return None
        ranges.append((low, high))
    return Domain.covering(ranges)


def real(atom: str) -> float | None:
    """Of a float literal, or of an integer one in a float's place."""
    if not _DECIMAL.fullmatch(atom):
        return None
    if not isfinite(value := float(atom)):
        raise InputError(f"the float {abbreviated(atom)} is too large for 64 bits")
    return value


def real_intervals(atom: str) -> list[Interval] | None:
    """From `0.0..1.5`, `{0.5,2.0}` or the JSON reader's `{0.0..1.0,2.0..3.0}`: sorted, and without empty ones."""
    intervals = []
    for member in filter(None, atom.strip("{}").split(",")):
        first, dots, last = member.partition("..")
        ends = [_INFINITIES[end] * inf if end in _INFINITIES else real(end) for end in (first, last if dots else first)]
        if ends[0] is None or ends[1] is None:
            return None
        intervals.append((ends[0], ends[1]))
    return sorted((low, high) for low, high in intervals if low <= high and low < inf and high > -inf)


def has_float(atom: str) -> bool:
    return not atom.startswith('"') and bool(_FLOAT.search(atom))


def abbreviated(text: str) -> str:
    return text if len(text) <= 60 else text[:57] + "..."
