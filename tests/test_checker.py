from itertools import product

from support.problems import queens

from fzncc.compiler import compile_source
from fzncc.source import Source


def test_a_check_that_follows_a_solution_finds_what_a_fresh_one_finds():
    compiled = compile_source(Source(queens(4).encode(), "queens"), all_solutions=True)
    accepted = []
    for values in product(range(6), repeat=4):
        fresh, following = compiled.checker(), compiled.checker()
        assert following.fault([2, 4, 1, 3]) is None
        fault = fresh.fault(values)
        assert (following.fault(values) is None) == (fault is None)
        accepted += [values] * (fault is None)
    assert accepted == [(2, 4, 1, 3), (3, 1, 4, 2)]
