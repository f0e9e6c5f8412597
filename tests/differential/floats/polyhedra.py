"""Linear programming over exact fractions, by Fourier-Motzkin elimination. It is for two or three unknowns."""

from fractions import Fraction
from math import inf
from typing import NamedTuple

ONE = ""  # the key of a form's constant; the others are the names of unknowns
OBJECTIVE = "objective"


class Row(NamedTuple):
    """`form <= 0`, or `form < 0`."""

    form: dict
    is_strict: bool = False


def constant(value):
    return {ONE: Fraction(value)}


def combination(*terms):
    """Of pairs of a weight and a form."""
    total = {ONE: Fraction(0)}
    for weight, form in terms:
        for key, value in form.items():
            total[key] = total.get(key, 0) + weight * value
    return {key: value for key, value in total.items() if value or key == ONE}


def without(rows, unknown):
    """The rows that hold just where some value of the unknown satisfies the given ones."""
    kept = [row for row in rows if unknown not in row.form]
    for upper in [row for row in rows if row.form.get(unknown, 0) > 0]:
        for lower in [row for row in rows if row.form.get(unknown, 0) < 0]:
            form = combination((1 / upper.form[unknown], upper.form), (-1 / lower.form[unknown], lower.form))
            kept.append(Row(form, upper.is_strict or lower.is_strict))
    return list({(tuple(sorted(row.form.items())), row.is_strict): row for row in kept}.values())


def projected(rows):
    for unknown in sorted({key for row in rows for key in row.form} - {ONE, OBJECTIVE}):
        rows = without(rows, unknown)
    return rows


def is_feasible(rows):
    return all(row.form[ONE] < 0 if row.is_strict else row.form[ONE] <= 0 for row in projected(rows))


def infimum(rows, form):
    """Over feasible rows."""
    rows = projected([*rows, Row(combination((1, form), (-1, {OBJECTIVE: 1})))])
    return max((row.form[ONE] / -row.form[OBJECTIVE] for row in rows if OBJECTIVE in row.form), default=-inf)
