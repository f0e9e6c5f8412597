"""The passes, the engine and the solver's claims, against brute force on random FlatZinc."""

import pytest
from differential import meanings
from differential.checks import check_seed

from fzncc.frontend.builtins.registry import BUILTINS

MODELS = 800
BATCHES = 8


@pytest.mark.parametrize("batch", range(BATCHES))
def test_no_stage_disagrees_with_brute_force(batch):
    outcomes = {check_seed(seed) for seed in range(batch * MODELS // BATCHES, (batch + 1) * MODELS // BATCHES)}
    assert outcomes >= {"optimal", "all solutions", "unsatisfiable"}


def test_every_builtin_is_generated():
    """The amount of a `violation` is ours to define, so there is nothing to compare it with. Floats have `floats/`."""
    assert {name for name in BUILTINS if "float" not in name} - set(meanings.BUILTINS) == {"violation"}
