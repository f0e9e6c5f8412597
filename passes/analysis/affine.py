"""Which variables are only a short linear form of others: an offset, a negation, a difference."""

from fzncc.ir.module import Module
from fzncc.ir.ops.linear import EQ, LINEAR
from fzncc.ir.statement import Statement, has_any
from fzncc.ir.terms import Sum, Term, Var, sum_of
from fzncc.passes.analysis.caching import per_module
from fzncc.passes.analysis.meanings import solved

MOST_TERMS = 2  # of a form that is looked through; a longer sum is a thing of its own
DEEPEST = 8  # forms within forms


class AffineForms:
    """With `end = start + 3` and `gap = end - due`, the form `2 * gap` expands to `2 * start - 2 * due + 6`."""

    def __init__(self, module: Module) -> None:
        self.stated: dict[Var, Sum] = {}
        self.sources: set[Statement] = set()  # a rewrite that leans on these must leave them as they are
        self._expanded: dict[Var, Sum] = {}
        statements: list[Statement] = module.with_op(EQ, LINEAR)
        for statement in statements:
            if statement.op is LINEAR and statement.outputs and len(statement.inputs) <= MOST_TERMS:
                self.stated.setdefault(statement.outputs[0], statement.args.form)
                self.sources.add(statement)
            elif statement.must_hold and 2 <= len(statement.inputs) <= MOST_TERMS + 1:
                var = _dependent(statement)
                if var is not None and var not in self.stated:
                    self.stated[var] = solved(statement.args.form, var)
                    self.sources.add(statement)

    def of(self, term: Term) -> Sum:
        if not isinstance(term, Var):
            return Sum((), (), term)
        return self._expand(term, DEEPEST) if term in self.stated else Sum((1,), (term,))

    def expand(self, form: Sum) -> Sum:
        return self._expand_all(form, DEEPEST) if has_any(form.variables, self.stated) else form

    def _expand(self, var: Var, depth: int) -> Sum:
        if var not in self._expanded:
            self._expanded[var] = Sum((1,), (var,))  # which also ends a cycle of equations
            if depth:
                self._expanded[var] = self._expand_all(self.stated[var], depth - 1)
        return self._expanded[var]

    def _expand_all(self, form: Sum, depth: int) -> Sum:
        coefficients: list[int] = []
        variables: list[Var] = []
        constant = form.constant
        for coefficient, var in form.items():
            if var in self.stated:
                inner: Sum = self._expand(var, depth)
                coefficients += [coefficient * each for each in inner.coefficients]
                variables += inner.variables
                constant += coefficient * inner.constant
            else:
                coefficients.append(coefficient)
                variables.append(var)
        return sum_of(coefficients, variables, constant)


@per_module
def affine_forms(module: Module) -> AffineForms:
    return AffineForms(module)


def _dependent(equation: Statement) -> Var | None:
    """The variable that an equation is meant to define. Of two that differ by a constant, that is the greater."""
    form: Sum = equation.args.form
    hint = equation.hint
    if hint is not None:
        return hint if hint in form.variables and abs(form.coefficient_of(hint)) == 1 else None
    if form.coefficients in ((1, -1), (-1, 1)):
        return form.variables[form.coefficients[0] * form.constant > 0]
    return form.variables[1] if form.coefficients in ((1, 1), (-1, -1)) else None
