"""Rewrites the constraints that tie a variable to another one value by value, so that they can define it."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from fzncc.ir.domain import BOOLEANS
from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Var
from fzncc.passes.analysis.graph import claimed, shared_truths
from fzncc.passes.analysis.meanings import Meanings, literals_of, meanings_of, solved, values_passing
from fzncc.passes.editing import Rewrite

MOST_CELLS_PER_CASE = 4  # the array has a cell for each hole in the index's domain too


class _Indicator(NamedTuple):
    """A test that has this truth exactly where its variable has one certain value."""

    test: Statement
    truth: bool


class _Case(NamedTuple):
    equation: Sum
    clause: Statement | None  # that says no more than this


def run(module: Module) -> None:
    channels = _Channels(module)
    channels.flag_the_index()
    channels.sum_the_flags()
    channels.index_the_cases()
    channels.apply()


class _Channels(Rewrite):
    def __init__(self, module: Module) -> None:
        super().__init__(module, Role.SOFT)

    @cached_property
    def taken(self) -> set[Var]:
        return claimed(self.module)

    def flag_the_index(self) -> None:
        """`b[i] = 1`, where exactly one of `b` is 1, says that `b[k]` is `i = k`."""
        picks = [s for s in self.module.with_op(ELEMENT) if s.results == (1,)]
        if not picks:
            return
        rows = {frozenset(s.inputs): s for s in self.module.with_op(EQ) if _is_one_hot(s)}
        for pick in picks:
            index, first, cells = pick.args.index, pick.args.first, pick.args.cells
            places = ELEMENT.positions(pick.args)
            flags = {cells[at]: first + at for at in places}
            if isinstance(index, Var) and len(flags) == index.domain.size and (row := rows.pop(frozenset(flags), None)):
                self.line = pick.line
                self.removed |= {pick, row}
                for flag, value in flags.items():
                    self.state(flag, EQ, Sum((1,), (index,), -value))

    def sum_the_flags(self) -> None:
        """`x = v <-> b[v]`, where something else defines each `b[v]`, says that `x` is the sum of `v * b[v]`."""
        predicates_of = shared_truths(self.module)
        indicators = _indicators(test for tests in predicates_of.values() for test in tests)
        annotated = set(self.module.annotated)
        for var in sorted(indicators, key=lambda var: (var.domain.size > 2, var in annotated)):
            tests = [indicator.test for indicator in indicators[var].values()]
            definitions = [self._other(test, predicates_of[test.outputs[0]]) for test in tests]
            is_wanted = var not in self.taken and (var.domain.size == 2 or var not in annotated)
            if is_wanted and len(tests) >= var.domain.size - 1 and all(definitions):
                self._write_sum(var, indicators[var])
                self.remove(tests)
                self.taken.update([var], *[definition.inputs for definition in definitions if definition])

    def _other(self, test: Statement, tests: list[Statement]) -> Statement | None:
        """A predicate with the same truth that does not read the tested variable, so it can define that truth."""
        return next((s for s in tests if s not in self.removed and test.inputs[0] not in s.inputs), None)

    def _write_sum(self, var: Var, flags: dict[int, _Indicator]) -> None:
        """`x = base + sum((v - base) * b[v])` with at most one `b` true, or exactly one if every value has a `b`."""
        base = next((value for value in var.domain if value not in flags), var.domain.low)
        total: list[tuple[int, Term]] = []
        count: list[tuple[int, Term]] = []
        for value, (test, sign) in flags.items():
            self.line = test.line
            flag = [(1, test.results[0])] if sign else [(1, 1), (-1, test.results[0])]
            count += flag
            total += [((value - base) * c, term) for c, term in flag]
        self.statements.append(Statement(EQ, (Sum.of([*total, (-1, var)], base),), line=self.line, hint=var))
        if len(flags) > 1:
            self.statements.append(Statement(EQ if base in flags else LE, (Sum.of(count, -1),), line=self.line))

    def index_the_cases(self) -> None:
        """`y = i -> x = e[i]`, for each value of `y`, says that `x` is `e[y]`."""
        for (index, var), cases in _cases_by_index(meanings_of(self.module)).items():
            low, high = index.domain.low, index.domain.high
            is_complete = len(cases) == index.domain.size and high - low < MOST_CELLS_PER_CASE * len(cases)
            clauses = [case.clause for case in cases.values() if case.clause]
            if is_complete and var not in self.taken and self.removed.isdisjoint(clauses):
                self.line = clauses[0].line if clauses else 0
                cells = {value: self.term(solved(case.equation, var)) for value, case in cases.items()}
                self.choose(var, index, low, tuple([cells.get(value, cells[low]) for value in range(low, high + 1)]))
                self.remove(clauses)
                self.taken.update((var, index))


def _indicators(tests: Iterable[Statement]) -> dict[Var, dict[int, _Indicator]]:
    """By variable and value, the tests that are true for that value alone, or false for it alone."""
    indicators: dict[Var, dict[int, _Indicator]] = {}
    for test in tests:
        passing = values_passing(test)
        if passing is None:
            continue
        var = test.inputs[0]
        failing = var.domain - passing
        if passing.is_fixed:
            indicators.setdefault(var, {})[passing.low] = _Indicator(test, True)
        elif failing.is_fixed:
            indicators.setdefault(var, {})[failing.low] = _Indicator(test, False)
    return indicators


def _cases_by_index(meanings: Meanings) -> dict[tuple[Var, Var], dict[int, _Case]]:
    """For an index and another variable: by the index's value, an equation that then sets that variable."""
    cases: dict[tuple[Var, Var], dict[int, _Case]] = {}
    for clause in meanings.equating_clauses():
        literals = literals_of(clause) if len(clause.inputs) == 2 else []
        for (condition, sign), consequence in zip(literals, literals[::-1], strict=True):
            parts = meanings.conjuncts(consequence)
            equations = [form for form in map(meanings.equation, parts) if form]
            if not equations:
                continue
            index, values = meanings.test((condition, not sign))
            for equation in equations if values.is_fixed else ():
                case = _Case(equation, clause if len(parts) == 1 else None)
                for var in [var for c, var in equation.items() if abs(c) == 1 and var is not index]:
                    cases.setdefault((index, var), {})[values.low] = case
    return cases


def _is_one_hot(equation: Statement) -> bool:
    form = equation.args.form
    coefficients, variables, constant = form.coefficients, form.variables, form.constant
    is_row = equation.must_hold and abs(constant) == 1 and set(coefficients) == {-constant}
    return is_row and all(var.domain == BOOLEANS for var in variables)
