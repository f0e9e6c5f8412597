"""Rewrites the constraints that tie a variable to another one value by value, so that they can define it."""

from functools import cached_property

from fzncc.ir.domain import BOOLEANS
from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Var
from fzncc.passes.analysis.graph import claimed, shared_truths
from fzncc.passes.analysis.meanings import Meanings, literals_of, solved, values_passing
from fzncc.passes.editing import Rewrite

MOST_CELLS_PER_CASE = 4


def run(module: Module) -> None:
    channels = _Channels(module)
    channels.flag_the_index()
    channels.sum_the_flags()
    channels.index_the_cases()
    if channels.statements:
        module.statements = [s for s in module.statements if s not in channels.replaced] + channels.statements


class _Channels(Rewrite):
    def __init__(self, module: Module) -> None:
        super().__init__(module, Role.SOFT)
        self.replaced: set[Statement] = set()

    @cached_property
    def taken(self) -> set[Var]:
        return claimed(self.module)

    def flag_the_index(self) -> None:
        """`b[i] = 1`, where exactly one of `b` is 1, says that `b[k]` is `i = k`."""
        picks = [s for s in self.module.statements if s.op is ELEMENT and s.results == (1,)]
        if not picks:
            return
        rows = {frozenset(s.inputs): s for s in self.module.statements if s.op is EQ and _is_one_hot(s)}
        for pick in picks:
            index, first, cells = pick.args
            places = ELEMENT.positions(pick.args)
            flags = {cells[at]: first + at for at in places}
            if isinstance(index, Var) and len(flags) == index.domain.size and (row := rows.pop(frozenset(flags), None)):
                self.line = pick.line
                self.replaced |= {pick, row}
                for flag, value in flags.items():
                    self.state(flag, EQ, Sum((1,), (index,), -value))

    def sum_the_flags(self) -> None:
        """`x = v <-> b[v]`, where something else defines each `b[v]`, says that `x` is the sum of `v * b[v]`."""
        truths = shared_truths(self.module)
        flags: dict[Var, dict[int, tuple[Statement, bool]]] = {}
        for test in (test for tests in truths.values() for test in tests):
            if (values := values_passing(test)) is not None:
                for sign, alone in ((True, values), (False, test.inputs[0].domain - values)):
                    if alone.is_fixed:
                        flags.setdefault(test.inputs[0], {})[alone.low] = test, sign
                        break
        annotated = set(self.module.annotated)
        for var in sorted(flags, key=lambda var: (var.domain.size > 2, var in annotated)):
            tests = [test for test, _ in flags[var].values()]
            others = [self._other(test, truths[test.outputs[0]]) for test in tests]
            is_wanted = var not in self.taken and (var.domain.size == 2 or var not in annotated)
            if is_wanted and len(tests) >= var.domain.size - 1 and all(others):
                self._write_sum(var, flags[var])
                self.replaced.update(tests)
                self.taken.update([var], *[other.inputs for other in others if other])

    def _other(self, test: Statement, tests: list[Statement]) -> Statement | None:
        return next((s for s in tests if s not in self.replaced and test.inputs[0] not in s.inputs), None)

    def _write_sum(self, var: Var, flags: dict[int, tuple[Statement, bool]]) -> None:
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
        meanings = Meanings(self.module)
        cases: dict[tuple[Var, Var], dict[int, tuple[Sum, Statement | None]]] = {}
        for clause in meanings.equating_clauses():
            literals = literals_of(clause) if len(clause.inputs) == 2 else []
            for (condition, sign), consequence in zip(literals, literals[::-1], strict=True):
                parts = meanings.conjuncts(consequence)
                if not (forms := [form for form in map(meanings.equation, parts) if form]):
                    continue
                index, values = meanings.test((condition, not sign))
                for form in forms if values.is_fixed else ():
                    for var in [var for c, var in form.items() if abs(c) == 1 and var is not index]:
                        cases.setdefault((index, var), {})[values.low] = form, clause if len(parts) == 1 else None
        for (index, var), by_value in cases.items():
            span = range(index.domain.low, index.domain.high + 1)
            is_complete = len(by_value) == index.domain.size and span.stop - span.start <= MOST_CELLS_PER_CASE * len(
                by_value
            )
            if is_complete and var not in self.taken and self.replaced.isdisjoint(c for _, c in by_value.values()):
                self.line = next((clause.line for _, clause in by_value.values() if clause), 0)
                cells = {value: self.term(solved(form, var)) for value, (form, _) in by_value.items()}
                self.choose(var, index, span.start, tuple([cells.get(value, cells[span.start]) for value in span]))
                self.replaced.update(clause for _, clause in by_value.values() if clause)
                self.taken.update((var, index))


def _is_one_hot(equation: Statement) -> bool:
    form = equation.args.form
    coefficients, variables, constant = form.coefficients, form.variables, form.constant
    is_row = equation.must_hold and abs(constant) == 1 and set(coefficients) == {-constant}
    return is_row and all(var.domain == BOOLEANS for var in variables)
