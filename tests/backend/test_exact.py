from fzncc.backend.exact import lower, lower_exact
from fzncc.ir.domain import Domain
from fzncc.ir.module import Goal, Module
from fzncc.ir.ops.arithmetic import TIMES
from fzncc.ir.ops.logic import IN
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Type, Var
from fzncc.runtime.strategies.exact.problem import LARGEST


def squaring():
    x, square = Var("x", Type.INT, Domain.between(0, 2**25)), Var("square", Type.INT, Domain.between(0, 2**50))
    return Module([x, square], [Statement(TIMES, (x, x), (square,), Role.DEF)], goal=Goal.MAXIMIZE, objective=square)


def test_a_maximised_objective_is_the_opposite_view():
    module = squaring()
    problem = lower_exact(module, module.variables[:1])
    assert (problem.calls[0].outputs, problem.objective) == ((4,), 5)


def test_a_domain_that_is_cut_forbids_proofs():
    module = squaring()
    problem = lower_exact(module, module.variables[:1])
    assert (problem.high[2], problem.complete) == (LARGEST, False)


def test_a_guard_saves_a_domain_from_being_cut():
    module = squaring()
    module.statements.append(Statement(IN, (module.objective, Domain.between(0, 99)), role=Role.GUARD))
    problem = lower_exact(module, module.variables[:1])
    assert (problem.high[2], problem.complete) == (99, True)


def test_a_structure_constrains_nothing():
    module = squaring()
    module.statements.append(Statement(TIMES, (module.objective, 2), (6,), Role.STRUCTURE))
    assert len(lower_exact(module, module.variables[:1]).calls) == 1


def test_a_large_model_is_left_out(monkeypatch):
    module = squaring()
    monkeypatch.setattr(lower, "MOST_TERMS", 1)
    assert lower_exact(module, module.variables[:1]) is None
