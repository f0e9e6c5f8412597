"""Units for scaled integers: the exact one where the data are simple fractions, and else a power of ten."""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from math import ceil, gcd, lcm, log10

import numpy as np

from fzncc.ir.ops.tables import once_per_table
from fzncc.ir.terms import Floats, Ints

MOST_DIGITS = 11  # significant ones; a literal with more is taken for a rounded one
# A literal is a simple fraction if it is this near to one, relatively. MiniZinc prints 15 digits or more.
PRINTING_ERROR = 1e-14
LARGEST_DENOMINATOR = 10**5  # beyond that, any number is near to some fraction
MOST_FRACTIONS = 2000  # distinct cells of a table that are tried one by one


@lru_cache(maxsize=2**16)
def simple_fraction(value: float) -> Fraction | None:
    """What the modeller meant: 3/10 for 0.30000000000000004, 1/3 for 0.333333333333333, and None for a root of 2."""
    decimal = Fraction(f"{value:.{MOST_DIGITS}g}") if value != int(value) else Fraction(value)
    if abs(float(decimal) - value) <= PRINTING_ERROR * abs(value):
        return decimal
    fraction = Fraction(value).limit_denominator(LARGEST_DENOMINATOR)
    return fraction if abs(float(fraction) - value) <= PRINTING_ERROR * abs(value) else None


def as_fraction(value: float) -> Fraction:
    simple = simple_fraction(value)
    return Fraction(value) if simple is None else simple


def common_unit(values: Iterable[Fraction], finest: float) -> Fraction | None:
    """The greatest unit of which each value is a multiple, unless it is below `finest`."""
    numerator, denominator = 0, 1
    for value in set(values):
        numerator, denominator = gcd(numerator, value.numerator), lcm(denominator, value.denominator)
        if numerator and Fraction(numerator, denominator) < finest:
            return None
    return Fraction(numerator or 1, denominator)


def decimal_unit(magnitude: float, steps: int) -> Fraction:
    """The finest power of ten in which the magnitude is at most so many steps."""
    return Fraction(10) ** max(ceil(log10(magnitude) - log10(steps)), -300) if magnitude else Fraction(1)


@once_per_table
def magnitude_of(cells: Floats) -> float:
    return max(map(abs, cells))


@once_per_table
def exact_table_unit(cells: Floats, steps: int) -> Fraction | None:
    """A unit in which every cell is whole, and at most so many steps."""
    values, finest = np.array(cells, float), magnitude_of(cells) / steps
    for places in range(MOST_DIGITS):
        scaled = values * 10**places
        if 10**-places < finest:
            break
        if (np.abs(scaled - np.round(scaled)) <= PRINTING_ERROR * np.abs(scaled)).all():
            return Fraction(1, 10**places)
    distinct = set(cells)
    return common_unit(map(as_fraction, distinct), finest) if len(distinct) <= MOST_FRACTIONS else None


@once_per_table
def table_in(cells: Floats, unit: Fraction) -> Ints:
    return tuple(np.round(np.array(cells, float) / float(unit)).astype(np.int64).tolist())
