"""However a problem is written, the same structure is found in it, and the same optimum."""

import pytest
from spellings.checks import MODELS, UNDECIDED, check_seed, compiled, optimum, rewritten, shape, solutions_of, spelled
from spellings.rewrites import FAMILIES
from support.commands import needs

from fzncc.ir.statement import Role

pytestmark = needs("minizinc")

ROUTE_STRUCTURES = {"tour", "routes", "sequence"}
NOT_RECOGNISED = {"routes/next-or-depot"}
REWRITES = 16  # of each family


def essence(problem):
    """A specialist is the same for successors and for positions."""
    found = shape(problem)
    if found[Role.STRUCTURE]:
        return {"route" if name in ROUTE_STRUCTURES else name for name in found[Role.STRUCTURE]}
    return found[Role.IMPLICIT], len(problem.decisions)


@pytest.mark.parametrize("name", [name for name in MODELS if not name.endswith("/plain")])
def test_a_spelling_has_the_structure_and_the_optimum_of_the_plain_model(name):
    plain, other = compiled(spelled(name.partition("/")[0] + "/plain", 1)), compiled(spelled(name, 1))
    best = optimum(plain)
    assert isinstance(best, int)
    assert min(row[-1] for row in solutions_of(other, strategy="default", polls=60)[0]) == best
    if name not in ("colouring/first-come", "colouring/used"):  # these fix a colour
        assert (essence(other) == essence(plain)) == (name not in NOT_RECOGNISED)


@pytest.mark.parametrize("family", FAMILIES)
def test_equivalent_rewrites_have_one_structure_and_one_optimum(family):
    problems = {seed: compiled(rewritten(family, 1, seed)) for seed in range(REWRITES)}
    outcomes = {seed: (essence(problem), optimum(problem)) for seed, problem in problems.items()}
    assert isinstance(outcomes[0][1], int)
    assert {seed: outcome for seed, outcome in outcomes.items() if outcome != outcomes[0]} == {}


@pytest.mark.parametrize("batch", range(4))
def test_no_pass_is_fooled_by_a_near_miss(batch):
    outcomes = [check_seed(25 * group + seed) for group in range(batch, 40, 4) for seed in range(4, 8)]
    assert outcomes.count(UNDECIDED) + outcomes.count("refused") < len(outcomes) / 2
