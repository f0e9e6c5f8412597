import pytest
from support.enumeration import output_tuples

from fzncc.ir.parser import parse_module
from fzncc.ir.verify import verify
from fzncc.passes.definitions import define_cases

START = """fzncc-ir 1
var %i : int 0..3
var %j : int 0..2
var %x : int 1..2 aux
var %y : int 1..2 aux
soft %c : bool = %i in 1..2
soft %d : bool = le -%j, -1
soft %not_d : bool = le %j, 0
soft %both : bool = and %c, %d
soft %x_is_i : bool = eq %x - %i, 0
soft %x_is_1 : bool = eq %x, 1
soft %x_is_not_next : bool = ne %j - %x, -1
soft %twice_x_is_i : bool = eq 2*%x - %i, 0
soft %y_is_j : bool = eq %y - %j, 0
soft %y_is_1 : bool = eq %y, 1
soft %follow : bool = and %x_is_i, %y_is_j
soft %rest : bool = and %x_is_1, %y_is_1
satisfy
""" + "".join(f"output {name} : int = %{name}\n" for name in "ijxy")

# The clauses, how many variables they define, and how many of them must stay.
CASES = {
    "an index": (["%x_is_i, !%c", "%c, %x_is_1"], 1, 0),
    "two indices": (["%follow, !%c, !%d", "%both, %rest"], 2, 0),
    "opposite comparisons": (["%x_is_1, !%d", "!%x_is_not_next, !%not_d"], 1, 0),
    "a conjunction with one part left": (["%follow, !%c", "%c, %x_is_1"], 1, 1),
    "one case": (["%x_is_i, !%c"], 0, 1),
    "cases that leave a gap": (["%x_is_i, !%c", "%d, %x_is_1"], 0, 2),
    "a gap that a clause rules out": (["%x_is_i, !%c", "%d, %x_is_1", "%c, !%d"], 1, 2),
    "a gap that a clause leaves open": (["%x_is_i, !%c", "%d, %x_is_1", "%c, %d"], 0, 3),
    "cases that overlap": (["%x_is_i, !%c", "%x_is_1, !%c"], 0, 2),
    "a disequality": (["!%x_is_i, !%c", "%c, %x_is_1"], 0, 2),
    "a coefficient": (["%twice_x_is_i, !%c", "%c, %x_is_1"], 0, 2),
}


def module_with(clauses):
    return parse_module(START + "".join(f"soft clause {clause}\n" for clause in clauses))


@pytest.mark.parametrize("name", CASES)
def test_only_opposite_cases_define_and_the_solutions_stay(name):
    clauses, defined, kept = CASES[name]
    module = module_with(clauses)
    before = output_tuples(module)
    define_cases.run(module)
    verify(module)
    names = [statement.op.name for statement in module.statements]
    assert (names.count("element"), names.count("clause")) == (defined, kept)
    assert output_tuples(module) == before


def test_a_fact_that_is_set_cleared_or_kept():
    module = parse_module("""fzncc-ir 1
var %action : int 1..3
var %before : bool
var %after : bool
soft %sets : bool = eq %action, 1
soft %clears : bool = eq %action, 2
soft %same : bool = eq %after - %before, 0
soft clause %after, !%sets
soft clause !%after, !%clears
soft clause %same, %sets, %clears
satisfy
output action : int = %action
output after : bool = %after
output before : bool = %before
""")
    solutions = output_tuples(module)
    define_cases.run(module)
    verify(module)
    assert [s.outputs[0].name for s in module.statements if s.op.name == "element"][-1] == "after"
    assert not any(s.op.name == "clause" and s.must_hold for s in module.statements)
    assert output_tuples(module) == solutions
