"""On small statements a witness is found exactly where there is one; on large ones the effort stays bounded."""

from random import Random

import pytest
from support.implicit_statements import GENERATORS, distinct_variables, solutions_of, variables

from fzncc.ir.domain import EMPTY, Domain
from fzncc.ir.evaluate import holds
from fzncc.ir.implicit import witness
from fzncc.ir.ops.counting import ALL_DIFFERENT
from fzncc.ir.ops.linear import EQ
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum


@pytest.mark.parametrize("generate", GENERATORS)
def test_a_witness_is_found_where_there_is_a_solution(generate):
    for seed in range(80):
        statement = generate(Random(seed))
        found, solutions = witness(statement), solutions_of(statement)
        if distinct_variables(statement) and solutions:
            assert tuple(found[var] for var in distinct_variables(statement)) in solutions, seed
        elif not solutions:
            assert found is None, seed


@pytest.mark.parametrize(
    "domain",
    [
        lambda i: Domain.between(1, 10_000),
        lambda i: Domain.between(i + 1, 10_000),
        lambda i: Domain.between(1, 10_000) - Domain.of([i + 1]),
        lambda i: Domain.between(-(10**18), 10**18),
    ],
)
def test_ten_thousand_variables_are_matched(domain):
    statement = Statement(ALL_DIFFERENT, (variables("x", map(domain, range(10_000))), EMPTY))
    found = witness(statement)
    assert holds(statement, found)
    assert all(found[var] in var.domain for var in statement.inputs)


def test_a_hopeless_subset_sum_is_given_up():
    xs = variables("x", [Domain.between(0, 1)] * 200)
    assert witness(Statement(EQ, (Sum(tuple(range(2, 402, 2)), xs, -20_001),))) is None


def test_a_sum_that_could_overflow_has_no_witness():
    xs = variables("x", [Domain.between(0, 2**62)] * 3)
    assert witness(Statement(EQ, (Sum((1, 1, -1), xs, 0),))) is None
