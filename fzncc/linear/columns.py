"""Gives each variable a column, and an integer with few values a 0/1 column for each of them (one-hot)."""

from collections import Counter
from math import inf

from fzncc.ir.ops.linear import EQ, NE
from fzncc.ir.reals import interval_of, is_float, tolerance
from fzncc.ir.statement import Statement
from fzncc.ir.terms import FloatTerm, Interval, Sum, Term, Var
from fzncc.linear.intervals import NaturalRanges, implied_intervals
from fzncc.linear.linear_program import BOTH, Affine, ProgramBuilder, combined, minus
from fzncc.linear.model import Model

MOST_VALUES = 2000  # of a variable with a column for each
VALUES_PER_TEST = 4  # a variable that is tested for fewer of its values gets a big-M row for each test
LARGEST_BIG_M = 1e7  # HiGHS takes 1e-6 for a whole 0, which would let too much through with more


class NotLinear(Exception):
    """The model has a constraint that is not written as rows."""


class Columns(ProgramBuilder):
    def __init__(self, model: Model) -> None:
        super().__init__()
        self.is_exact = True  # the program has every solution of the model, so that its bounds are proofs
        self.forms: dict[Var, Affine] = {}
        self.indicators: dict[Var, dict[int, Affine]] = {}
        self.switches: list[int] = []  # the columns that say which case of a big-M row applies
        self.natural = NaturalRanges(model)
        self._implied = implied_intervals(model)
        tests = [definition for definition in model.definitions if tested_value(definition) is not None]
        self._tests = Counter(test.inputs[0] for test in tests)
        # The model's own Booleans for `x = value` serve as those columns.
        self._own = {(test.inputs[0], tested_value(test)): test.outputs[0] for test in tests if test.op is EQ}

    def interval(self, var: Var) -> Interval:
        return self._implied.get(var) or interval_of(var)

    def of(self, term: FloatTerm) -> Affine:
        if not isinstance(term, Var):
            return Affine({}, term)
        if term not in self.forms:
            self.forms[term] = self.column(*self.interval(term), is_integer=not is_float(term))
            if term.domain.has_holes:
                self.one_hot(term)
        return self.forms[term]

    def of_sum(self, form: Sum) -> Affine:
        return combined([(c, self.of(var)) for c, var in form.items()], form.constant)

    def suits_one_hot(self, var: Var) -> bool:
        return var in self.indicators or var.domain.size <= min(MOST_VALUES, VALUES_PER_TEST * (1 + self._tests[var]))

    def one_hot(self, term: Term) -> dict[int, Affine]:
        """For each value, whether the term has it."""
        if not isinstance(term, Var):
            return {term: Affine({}, 1)}
        if term in self.indicators:
            return self.indicators[term]
        if term.domain.size > MOST_VALUES:
            raise NotLinear
        flags = self.indicators[term] = {}
        value, low = self.of(term), term.domain.low
        if term.domain.high == low + 1:
            flags |= {low: value.scaled(-1, low + 1), low + 1: value.scaled(1, -low)}
            return flags
        for each in term.domain:
            flags[each] = self.of(self._own[term, each]) if (term, each) in self._own else self.column(0, 1, True)
        self.zero(combined([(1, flag) for flag in flags.values()], -1))
        self.zero(minus(combined([(each, flag) for each, flag in flags.items()]), value))
        for column in value.weights:
            self.is_integer[column] = False  # it follows, and branching on it would be in vain
        return flags

    def switch(self) -> Affine:
        flag = self.column(0, 1, True)
        self.switches += flag.weights
        return flag

    def implies(self, condition: Affine, form: Affine) -> None:
        """Where the condition is 1 the form is at most 0. Where it is 0, a big constant lifts the row."""
        most = self.bounds(form)[1]
        if most <= 0 or (not condition.weights and not condition.constant):
            return
        if not condition.weights:
            self.at_most_zero(form)
            return
        if most > LARGEST_BIG_M:
            most, self.is_exact = max(LARGEST_BIG_M / 100, 100 * abs(form.constant)), False
        self.at_most_zero(combined([(1, form), (most, condition)], -most))

    def implies_signs(self, condition: Affine, form: Affine, signs: tuple[int, ...], is_whole: bool) -> None:
        """Where the condition is 1, the form has one of the signs. `is_whole` says that it is an integer."""
        gap = 0.0
        if 0 not in signs:
            gap = 1.0 if is_whole else 4 * tolerance(form.constant)
            self.is_exact &= is_whole
        if signs == (-1, 1):
            above = self.switch()
            self.implies(above, form.scaled(-1, gap))
            below = self.switch()
            self.implies(below, form.scaled(1, gap))
            self.at_most_zero(combined([(1, condition), (-1, above), (-1, below)]))
            return
        if 1 not in signs:
            self.implies(condition, form.scaled(1, gap))
        if -1 not in signs:
            self.implies(condition, form.scaled(-1, gap))

    def needs(self, var: Var, reach: tuple[float, float] = (-inf, inf)) -> int:
        """The locks of a defined variable, once all its readers have their rows. `reach` holds what defines it."""
        (low, high), natural = self.interval(var), self.natural.of_definitions.get(var, reach)
        cuts = (low > max(reach[0], natural[0]) + 1e-9) | (high < min(reach[1], natural[1]) - 1e-9) << 1
        return BOTH if var in self.indicators else self.locks_of(self.of(var)) | cuts


def tested_value(statement: Statement) -> int | None:
    """The `value` of `x = value` or `x != value`."""
    if (statement.op is EQ or statement.op is NE) and statement.args.form.coefficients in ((1,), (-1,)):
        return int(-statement.args.form.constant * statement.args.form.coefficients[0])
    return None
