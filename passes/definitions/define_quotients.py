"""Solves an equation by division: `k * z = total` for `z`, and `cell = width * row + column` for a permuted cell."""

from fzncc.ir.domain import INTEGERS, Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.arithmetic import DIV, MOD
from fzncc.ir.ops.linear import EQ, LINEAR
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum
from fzncc.passes.analysis.graph import PERMUTING, claimed, constraints
from fzncc.passes.editing import Rewrite, restrict


def run(module: Module) -> None:
    equations = [s for s in constraints(module, EQ) if s.role is Role.SOFT and _is_scaled(s)]
    if not equations:
        return
    solver = _Solver(module)
    solver.remove([equation for equation in equations if solver.coordinates(equation) or solver.quotient(equation)])
    solver.apply()


def _is_scaled(equation: Statement) -> bool:
    form: Sum = equation.args.form
    return max(map(abs, form.coefficients), default=0) > 1 and Domain.between(*form.bounds()) <= INTEGERS


class _Solver(Rewrite):
    def __init__(self, module: Module) -> None:
        super().__init__(module, Role.SOFT)
        self.taken = claimed(module)
        self.annotated = set(module.annotated)
        self.permuted = {var for s in constraints(module, *PERMUTING) for var in s.inputs}

    def coordinates(self, equation: Statement) -> bool:
        """The cells can then be searched as a permutation."""
        form = equation.args.form
        cells = [var for c, var in form.items() if abs(c) == 1 and var in self.permuted]
        if len(form.variables) != 3 or len(cells) != 1:
            return False
        place = form.without(cells[0]).scaled(-form.coefficient_of(cells[0]))
        (unit, column), (width, row) = sorted(place.items(), key=lambda term: term[0])
        if unit != 1 or column.domain.high - column.domain.low >= width or not self.taken.isdisjoint((row, column)):
            return False
        low, high = place.bounds()
        self.line = equation.line
        restrict(cells[0], Domain.between(low, high), equation.line)
        offset = self.term(Sum((1,), (cells[0],), -low))
        for var, op in ((row, DIV), (column, MOD)):
            self.state(var, LINEAR, Sum((1,), (self.value(op, offset, width),), var.domain.low))
        self.taken |= {row, column}
        return True

    def quotient(self, equation: Statement) -> bool:
        """For the objective, or for the one variable of the equation that nothing else defines."""
        form: Sum = equation.args.form
        free = [(c, var) for c, var in form.items() if var not in self.taken]
        wanted = [(c, var) for c, var in free if var is self.module.objective] or free
        if len(wanted) != 1 or (equation.hint in form.variables and abs(form.coefficient_of(equation.hint)) == 1):
            return False
        ((coefficient, var),) = wanted
        if abs(coefficient) == 1 or (var in self.annotated and var is not self.module.objective):
            return False
        if not Domain.between(*form.without(var).bounds()) <= INTEGERS or len(form.variables) < 2:
            return False
        self.line = equation.line
        total = self.term(form.without(var).scaled(-1 if coefficient > 0 else 1))
        self.state(var, DIV, total, abs(coefficient))
        self.statements.append(Statement(MOD, (total, abs(coefficient)), (0,), line=equation.line))
        self.taken.add(var)
        return True
