from itertools import combinations, product
from random import Random

import pytest
from support.brute_force import solutions
from support.golden import acts, case_name, inputs, module_in

from fzncc.ir.parser import parse_module
from fzncc.ir.statement import Role
from fzncc.passes.finish import detect_implicit


def declared(names, domain):
    return [f"var %{name} : int {domain}" for name in names]


def unequal(*cliques):
    return [f"soft ne %{x} - %{y}, 0" for clique in cliques for x, y in combinations(clique, 2)]


def module_of(lines):
    """Each statement's place is its line in the list."""
    placed = [line if line.startswith("var") else f"{line} @{number}" for number, line in enumerate(lines, 1)]
    return parse_module("\n".join(["fzncc-ir 1", *placed, "satisfy\n"]))


def implicit(module):
    return [statement for statement in module.statements if statement.role is Role.IMPLICIT]


@pytest.mark.parametrize("path", inputs("passes/finish/detect-implicit"), ids=case_name)
def test_the_golden_cases_keep_their_solutions(path):
    module = module_in(path)
    variables = list(module.variables)
    expected = solutions(module, variables)
    detect_implicit.run(module)
    assert bool(implicit(module)) == acts(path)
    assert solutions(module, variables) == expected


def test_the_rows_of_a_latin_square_of_disequalities_are_found():
    rows = [[f"x{row}_{column}" for column in range(12)] for row in range(12)]
    module = module_of(
        [*(line for row in rows for line in declared(row, "1..12")), *unequal(*rows, *zip(*rows, strict=True))]
    )
    detect_implicit.run(module)
    assert [[var.name for var in statement.inputs] for statement in implicit(module)] == rows
    assert len(module.statements) == 12 + 12 * 66


@pytest.mark.parametrize("colours", [4, 30])
def test_a_dense_graph_to_colour_keeps_its_disequalities(colours):
    random, names = Random(1), [f"v{i}" for i in range(80)]
    edges = [(x, y) for x, y in product(names, names) if x < y and random.random() < 0.5]
    module = module_of([*declared(names, f"1..{colours}"), *unequal(*edges)])
    detect_implicit.run(module)
    assert not implicit(module) and len(module.statements) == len(edges)
