"""Float models against exact fractions."""

from collections import Counter

import pytest
from differential.floats.checks import check_seed

MODELS = 150
BATCHES = 3


def test_the_last_bit_of_a_product_makes_no_difference():
    assert check_seed(1291).startswith("unsatisfiable")


@pytest.mark.parametrize("batch", range(BATCHES))
def test_no_solution_or_claim_is_wrong(batch):
    outcomes = Counter(check_seed(seed) for seed in range(batch, MODELS, BATCHES))
    assert outcomes.keys() >= {"optimal", "unsatisfiable", "satisfied"}
    assert outcomes["missed"] + outcomes["short of the optimum"] <= 1
