from itertools import combinations, product
from random import Random

import pytest
from support.brute_force import solutions

from fzncc.ir.parser import parse_module
from fzncc.ir.printer import print_module
from fzncc.ir.statement import Role
from fzncc.ir.verify import verify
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


ABCD = declared("abcd", "1..4")
COUNTS = "def [%m : int 0..4, %n : int 0..4] = loads xs=[%a, %b, %c, %d], weights=[1, 1, 1, {}], bins=[1, 2]"
INVERT = "def [%x : int 1..3, %y : int 1..3, %z : int 1..3] = invert xs=[%a, %b, %c], first=1, first_value=1"
NO_TWO_TWICE = "states=2, symbols=2, transitions=[1, 2, 1, 0], start=1, accepting=1..2"

ACTS = {
    "unequal_domains": [*declared("ab", "1..3"), *declared("c", "{2, 7}"), "soft all_different %a, %b, 2, %c"],
    "exempt": [*declared("abc", "0..1"), "soft all_different xs=[%a, %b, %c], exempt=0..0"],
    "clique": [*ABCD, *unequal("abcd"), "soft ne %a - %b, 1"],
    "lone_loose_clique": [*declared("abc", "1..5"), *unequal("abc")],
    "overlap": [*ABCD, "soft all_different %a, %b", "soft all_different %b, %c, %d"],
    "file_order_covers_more": [
        *declared("abcde", "1..3"),
        *(f"soft all_different {terms}" for terms in ("%a, %b", "%c, %d", "%b, %c, %e")),
    ],
    "circuit_first": [
        *ABCD,
        "soft all_different %d, %c, %b, %a",
        "soft eq %a + %b, 5",
        *unequal("ab"),
        "soft circuit successors=[%a, %b, %c, %d], first=1",
    ],
    "mostly_decisions": [*ABCD, "def %e : int 2..5 = linear %a + 1", "soft all_different %a, %b, %c, %d, %e"],
    "cardinality": [*ABCD, COUNTS.format(1), "guard %m in 2..2", "guard %n in 1..4"],
    "inverse": [*declared("abc", "1..3"), INVERT, "guard all_different %a, %b, %c", "guard %y in 2..3"],
    "unguarded_inverse": [*declared("abc", "1..3"), INVERT, "soft all_different %a, %b, %c"],
    "pairing": [*ABCD, "soft inverse xs=[%a, %b, %c, %d], ys=[%a, %b, %c, %d], first_x=1, first_y=1"],
    "table": [*ABCD, "soft table xs=[%a, %b, %c], rows=[9, 1, 1, 2, 3, 4, 4, 4, 1]"],
    "regular": [*declared("abc", "1..2"), f"soft regular xs=[%a, %b, %c], {NO_TWO_TWICE}"],
    "one_hot": [*declared("abcd", "0..1"), "soft eq %a + %b, 1", "soft eq %c + %d, 1", "soft eq %a + %c, 1"],
    "coefficients": [*declared("abc", "0..6"), "soft eq 2*%a + 3*%b - 5*%c, 1"],
}
LEAVES = {
    "pigeonhole": [*declared("abc", "1..2"), "soft all_different %a, %b, %c"],
    "repeated": [*declared("ab", "0..2"), "soft all_different xs=[%a, %b, %a], exempt=0..0"],
    "defined": [*ABCD, "def %e : int 2..5 = linear %a + 1", "soft all_different %b, %e"],
    "reified": [*ABCD, "def %e : bool = all_different %a, %b, %c"],
    "loose_cliques": [*ABCD, *unequal("abc", "bcd")],
    "no_clique": [*ABCD, *unequal("ab", "bc", "cd", "da")],
    "weighted_loads": [*ABCD, COUNTS.format(0), "guard %m in 2..2"],
    "unbounded_counts": [*ABCD, COUNTS.format(1)],
    "too_many_counted": [*ABCD, COUNTS.format(1), "guard %m in 3..3", "guard %n in 2..4"],
    "loose_table": [*declared("ab", "1..2"), "soft table xs=[%a, %b], rows=[1, 1, 1, 2, 2, 1]"],
    "rejecting_automaton": [*declared("a", "1..2"), f"soft regular xs=[%a, 2, 2], {NO_TWO_TWICE}"],
    "subset_sum": [*declared("abcd", "0..1"), "soft eq 3*%a + 5*%b + 7*%c + 12*%d, 12"],
    "inequality": [*ABCD, "soft le %a + %b + %c, 5"],
}


@pytest.mark.parametrize("case", [*ACTS, *LEAVES])
def test_case(case, golden):
    module = module_of((ACTS | LEAVES)[case])
    variables = list(module.variables)
    expected = solutions(module, variables)
    detect_implicit.run(module)
    verify(module)
    assert bool(implicit(module)) == (case in ACTS)
    assert solutions(module, variables) == expected
    assert print_module(module) == golden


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
