"""The random models find faults that are put in on purpose, each at the stage where it lies."""

from types import SimpleNamespace

import pytest
from differential.checks import check_seed
from differential.generator import random_model

from fzncc.backend import lower, values
from fzncc.frontend.builtins.registry import BUILTINS
from fzncc.ir.domain import Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.arithmetic import ABS
from fzncc.ir.ops.counting import ALL_DIFFERENT
from fzncc.ir.ops.extremes import MAX
from fzncc.ir.terms import bounds_of
from fzncc.runtime.invariants import KINDS
from fzncc.runtime.program import Shape

MODELS = 10_000


def lt_read_as_le(patch):
    patch.setitem(BUILTINS, "int_lin_lt", BUILTINS["int_lin_le"])


def narrowing_forgets_negative_values(patch):
    patch.setattr(ABS, "narrow", lambda statement: [(statement.args.x, Domain.between(0, 9))])


def narrowing_ignores_reification(patch):
    narrow = ALL_DIFFERENT.narrow
    patch.setattr(
        ALL_DIFFERENT, "narrow", lambda statement: narrow(statement.rewritten(statement.op, statement.args, (1,)))
    )


def dropped_solutions_go_unrecorded(patch):
    patch.setattr(Module, "preserve_at_most", lambda module, what: None)


def bounds_are_too_narrow(patch):
    patch.setattr(MAX, "bounds", lambda xs: bounds_of(xs[0]))


def an_inequality_is_lowered_as_an_equation(patch):
    patch.setattr(values, "Shape", SimpleNamespace(**Shape.__members__ | {"NOT_POSITIVE": Shape.IS_ZERO}))


def an_invariant_is_another(patch):
    circuit = KINDS["circuit"]
    patch.setitem(KINDS, "subcircuit", lambda engine, call: circuit(engine, call._replace(kind="circuit")))


def the_objective_bound_is_too_high(patch):
    bound = lower.objective_bound
    patch.setattr(lower, "objective_bound", lambda *args: min(bound(*args) + 1, 2**62))


FAULTS = {  # a word that a model needs to be worth the time, and the finding
    lt_read_as_le: ("int_lin_lt", "lets in|loses"),
    narrowing_forgets_negative_values: ("int_abs", "propagate-bounds loses"),
    narrowing_ignores_reification: ("different", "propagate-bounds loses"),
    dropped_solutions_go_unrecorded: ("imize", "loses solutions"),
    bounds_are_too_narrow: ("max", "leaves its type|loses"),
    an_inequality_is_lowered_as_an_equation: ("_reif", "the violations are|wrong objective"),
    an_invariant_is_another: ("subcircuit", "the violations are|wrong objective"),
    the_objective_bound_is_too_high: ("imize", "says optimal"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_is_found(fault, monkeypatch):
    fault(monkeypatch)
    word, finding = FAULTS[fault]
    with pytest.raises(AssertionError, match=finding):
        for seed in range(MODELS):
            if word in random_model(seed).text():
                check_seed(seed)
