"""Which variable each statement should define, and in which order the others should become decisions."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

from fzncc.ir.module import Module
from fzncc.ir.ops.linear import EQ
from fzncc.ir.ops.permutations import Tour
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Var
from fzncc.passes.analysis.graph import PERMUTING, constraints, read_counts


class Targets:
    """A hint or a function's result is a firm claim on a variable. Any other equation nominates a free one."""

    def __init__(self, module: Module) -> None:
        self.module = module
        self.annotated = set(module.annotated)
        self.searched = set(module.searched)
        self.groups = [s for s in constraints(module, *PERMUTING) if s.role is Role.SOFT]
        self.claims: dict[Var, Statement] = {}  # firm
        self.nominees: dict[Var, Statement] = {}
        self.options: dict[Statement, Sequence[Var]] = {}  # all that a statement may define
        equations = self._claim()
        if equations:
            self._nominate(equations)

    def _claim(self) -> list[Statement]:
        """Returns the equations that are left without a variable."""
        soft, definition = Role.SOFT, Role.DEF
        equations = []
        statements: list[Statement] = self.module.statements
        for statement in statements:
            if statement.outputs:
                if statement.role is soft or statement.role is definition:
                    self.options[statement] = statement.outputs
                    for var in statement.outputs:
                        if statement.role is definition or statement.hint is var or var not in self.claims:
                            self.claims[var] = statement
            elif statement.op is EQ and statement.role is soft and statement.must_hold:
                equations.append(statement)
        return [equation for equation in equations if not self._follow_hint(equation)]

    def _follow_hint(self, equation: Statement) -> bool:
        hint, definable = equation.hint, equation.op.definable(equation)
        if hint is None or hint in self.claims or hint not in definable:
            return False
        self.claims[hint] = equation
        self.options[equation] = definable if len(equation.inputs) == 2 else (hint,)
        return True

    def _nominate(self, equations: list[Statement]) -> None:
        reads = read_counts(self.module)
        in_equations = Counter(chain.from_iterable(equation.inputs for equation in equations))
        group_of = {var: group for group in reversed(self.groups) for var in group.inputs}
        for equation in equations:
            options = self._options(equation, reads, group_of)
            hinted = [var for var in equation.op.definable(equation) if var is equation.hint]
            if options or hinted:
                self.options[equation] = options + hinted
            if free := [var for var in reversed(options) if var not in self.claims and var not in self.nominees]:
                widest = max(var.domain.size for var in free)
                preference = {
                    var: (
                        var is self.module.objective,
                        var not in self.annotated,
                        2 * var.domain.size > widest,
                        -in_equations[var],
                        var not in group_of,
                        var.domain.low,  # the sum, such as a task's end, and not one of its parts
                        var.domain.size,
                    )
                    for var in free
                }
                self.nominees[max(free, key=preference.__getitem__)] = equation

    def _options(self, equation: Statement, reads: dict[Var, int], group_of: dict[Var, Statement]) -> list[Var]:
        """The variables that an equation may define.

        In `a + b + c = 10` with like domains there is none: moves that shift an amount between terms do better.
        """
        form: Sum = equation.args.form
        signs = Counter(coefficient > 0 for coefficient in form.coefficients)
        spans = sorted(abs(c) * (var.domain.high - var.domain.low) for c, var in form.items())
        spans_seen = Counter(spans)
        groups = Counter(map(group_of.get, form.variables))
        free = [var for var in form.variables if var not in self.claims]
        options = []
        for coefficient, var in form.items():
            if abs(coefficient) != 1 or var in self.searched or (var in group_of and groups[group_of[var]] > 1):
                continue
            span = var.domain.high - var.domain.low
            is_the_total = len(spans) <= 2 or signs[coefficient > 0] == 1 or span > 2 * spans[-2]
            is_slack = span > 1 and reads[var] <= 2 and var not in self.annotated and spans_seen[span] == 1
            is_balance = span > 1 and len(signs) == 2 and 2 * span >= spans[-1]
            is_the_rest = free == [var] and var not in self.annotated and var not in group_of  # of computed terms
            if is_the_total or is_slack or is_balance or is_the_rest or var is self.module.objective:
                options.append(var)
        return options

    def decisions(self) -> Iterator[Var]:
        """The variables to search, best first. Whoever takes them skips those that are defined by then."""
        yield from self.module.searched
        for group in self.groups:
            if isinstance(group.op, Tour):
                yield from (var for var in group.inputs if self._is_free(var, views=True) or not var.introduced)
        for views in (False, True):
            for group in sorted(self.groups, key=lambda group: self.annotated.isdisjoint(group.inputs)):
                if all(self._is_free(var, views) for var in group.inputs):
                    yield from group.inputs
        free = [var for var in self.module.variables if var not in self.claims and var not in self.nominees]
        yield from sorted(free, key=self.decision_rank)

    def decision_rank(self, var: Var) -> tuple[bool, bool, int]:
        return var not in self.annotated, var.introduced, var.domain.size

    def _is_free(self, var: Var, views: bool) -> bool:
        """With `views`, so is an offset of a free variable, which can define that variable in turn."""
        definer = self.claims.get(var) or self.nominees.get(var)
        if definer is None:
            return True
        if not views or definer.outputs or len(definer.inputs) != 2:
            return False
        source = definer.inputs[definer.inputs[0] is var]
        return source in self.options[definer] and source not in self.searched and self._is_free(source, False)
