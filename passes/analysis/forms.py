"""Arithmetic on linear forms."""

from fzncc.ir.terms import Sum, Term, Var, sum_of


def form_of(term: Term) -> Sum:
    return Sum((1,), (term,)) if isinstance(term, Var) else Sum((), (), term)


def plus(form: Sum, other: Sum) -> Sum:
    coefficients, variables = form.coefficients + other.coefficients, form.variables + other.variables
    return sum_of(coefficients, variables, form.constant + other.constant)


def negation(form: Sum) -> Sum:
    """The form that is at most zero exactly where this one is not."""
    return form.scaled(-1).shifted(1)
