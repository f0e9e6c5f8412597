"""What the solver prints and claims for a random float model, against its exact solutions."""

from fractions import Fraction
from math import inf

from differential.floats.generator import FloatModel
from differential.floats.polyhedra import ONE, combination, infimum

from fzncc import Verdict, compile_text

ITERATIONS = 3000
SLACK = 1e-4  # the solver's tolerance of 1e-6 in each constraint, magnified by the weights of a few in a row


def value_at(form, values):
    return sum(weight * (1 if name == ONE else Fraction(values[name])) for name, weight in form.items())


def is_near(value, exact):
    return abs(value - exact) <= SLACK * max(1, abs(exact))


def is_in_case(values, case):
    """The floats may be a little off. The integers may not, and the constraints' truths follow from the case."""
    for name, form in case.forms.items():
        value, exact = values[name], value_at(form, values)
        if not (is_near(value, exact) if isinstance(value, float) else value == exact):
            return False
    return all(value_at(row.form, values) <= SLACK for row in case.rows)


def check_seed(seed):
    """Returns what became of the model."""
    model = FloatModel(seed)
    result = compile_text(model.text()).solve(None, iterations=ITERATIONS, seed=seed)
    verdict, solution = result.verdict, result.solution
    if solution is not None:
        assert any(is_in_case(solution.values, case) for case in model.cases), f"no solution: {solution}"
    if not model.cases:
        assert verdict in (Verdict.UNSATISFIABLE, Verdict.UNKNOWN)
        return "unsatisfiable" if verdict is Verdict.UNSATISFIABLE else "unsatisfiable, unproven"
    assert verdict is not Verdict.UNSATISFIABLE
    least = min(infimum(case.rows, combination((model.sign, case.form(model.objective)))) for case in model.cases)
    if least == -inf:
        assert verdict is not Verdict.OPTIMAL and result.bound is None
        return "unbounded" if verdict is Verdict.UNBOUNDED else "unbounded, unproven"
    assert verdict is not Verdict.UNBOUNDED
    assert result.bound is None or model.sign * result.bound <= least or is_near(model.sign * result.bound, least)
    if solution is None:
        return "missed"
    if not model.sign:
        return "satisfied"
    is_best = is_near(model.sign * solution.objective, least)
    assert is_best or verdict is not Verdict.OPTIMAL, f"{solution.objective} is not the optimum {float(least)}"
    return "optimal" if verdict is Verdict.OPTIMAL else "optimal, unproven" if is_best else "short of the optimum"
