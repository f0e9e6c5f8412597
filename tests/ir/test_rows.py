"""Structures are written as rows, which are read back into the same columns."""

import pytest

from fzncc.ir.errors import InputError
from fzncc.ir.ops.routes import RELEASES, UNSET
from fzncc.ir.parser import parse_module
from fzncc.ir.printer import print_module

HEAD = "fzncc-ir 2\npreserves solutions\n" + "".join(f"var %{name} : int 1..3\n" for name in "abcm")
FIRST_LINE = HEAD.count("\n") + 1

SCHEDULE = """structure schedule only_makespan=1  @9
  | task start=%a
  | task start=%b
  | task start=%c
  | precedence before=%a, after=%c, lag=2
  | precedence before=origin, after=%b, lag=%m, when=0
  | resource 0: capacity=4
  | resource 1: capacity=1, first_setup=0
  | use 0: resource=0, task=%a, offset=-1, duration=2, usage=%m
  | use 1: resource=1, task=%b, duration=4, setups=[0, 7]
  | use 2: resource=1, task=%c, duration=5, setups=[8, 0]
  | hold use=1, until=%c
  | pair first=%a, second=%b, lead=2, trail=4
  | makespan task=%c, tail=5
  | choice task=%a, decision=%m
"""
ROUTES = """structure routes first=1, depots=[1], releases=[%m]
  | node 1: successor=%a, costs=[0, 1, 2]
  | node 2: successor=%b, costs=[3, 0, 4]
  | node 3: successor=1, costs=[5, 6, 0]
  | tie nodes=[2, 3]
  | limit 0 at node 1: low=0, high=0, steps=[unset, 1, 2]
  | limit 0 at node 2: low=1, high=8, steps=[unset, unset, 4]
  | limit 0 at node 3: low=2, high=9, steps=[unset, 6, unset]
"""
SEQUENCE = """structure sequence positions=[%a, %b, %c]
  | node value=1, costs=[0, 1, 2]
  | node value=2, costs=[3, 0, 4]
  | node value=3, costs=[5, 6, 0]
"""
UNNAMED_TASKS = """structure schedule only_makespan=0
  | task start=%a
  | task start=%a
  | task start=2
  | task start=%b
  | pair first=1, second=2, lead=2, trail=4
  | pair first=0, second=%b, lead=2, trail=4
"""


def parsed(structure):
    return parse_module(f"{HEAD}{structure}satisfy\n", "edited.ir")


@pytest.mark.parametrize("text", [SCHEDULE, ROUTES, SEQUENCE, UNNAMED_TASKS], ids=range(4))
def test_rows_are_printed_as_they_were_read(text):
    assert print_module(parsed(text)) == f"{HEAD}{text}satisfy\n"


def test_rows_become_columns():
    schedule = parsed(SCHEDULE).statements[0].args
    assert (schedule.before, schedule.after, schedule.binding) == ((0, -1), (2, 1), (1, 0))
    assert (schedule.setup_places, schedule.setups, schedule.offsets) == ((-1, 0), (0, 7, 8, 0), (-1, 0, 0))
    routes = parsed(ROUTES).statements[0].args
    assert (routes.costs[3:6], routes.steps[3:6], routes.highs) == ((3, 0, 4), (UNSET, UNSET, 4), (0, 8, 9))
    assert (routes.ties, routes.peaks) == ((2, 3), ())


def test_one_line_means_the_same_as_rows():
    line = "structure sequence %a, %b, %c, values=[1, 2, 3], costs=[0, 1, 2, 3, 0, 4, 5, 6, 0]\n"
    assert print_module(parsed(line)) == print_module(parsed(SEQUENCE))


@pytest.mark.parametrize(
    ("text", "old", "new", "cause"),
    [
        (SCHEDULE, "| hold", "| grip", "schedule has no row `grip`: its rows are task, precedence"),
        (SCHEDULE, "lag=2", "gap=2", "a row `precedence` takes before, after, lag, when, once each"),
        (SCHEDULE, ", lag=2", "", "a row `precedence` needs a value for lag"),
        (SCHEDULE, "until=%c", "until=%m", "%m is not among the starts"),
        (SCHEDULE, "tail=5", "tail=origin", "`origin` is no value for tail"),
        (SCHEDULE, "tail=5", "tail=%z", "%z is not declared"),
        (SCHEDULE, "use 2:", "use 3:", "this row is `use 2`"),
        (SCHEDULE, "[8, 0]", "[8, 0, 1]", "setups needs 2 entries, not 3"),
        (SCHEDULE, "only_makespan=1", "only_makespan=1, tails=[5]", "schedule takes starts"),
        (ROUTES, "nodes=[2, 3]", "nodes=2", "a row `tie` needs a list for nodes"),
        (ROUTES, "depots=[1]", "depots=[%z]", "routes needs an array of constants for depots"),
        (ROUTES, "first=1, depots=[1]", "first=1", "structure routes: the depots must be"),
        ("soft le %a, 2\n | task start=%a\n", "| task", "| task", "a row must follow a `structure` line"),
    ],
    ids=range(13),
)
def test_a_faulty_row_is_refused_with_its_line(text, old, new, cause):
    line = FIRST_LINE + text[: text.index(old)].count("\n")
    with pytest.raises(InputError) as raised:
        parsed(text.replace(old, new))
    assert str(raised.value).startswith(f"edited.ir:{line}: {cause}")


@pytest.mark.parametrize(
    ("version", "last_pass", "expected"), [(1, "walk-routes", ["r"]), (1, "split-tables", []), (2, "walk-routes", [])]
)
def test_only_format_1_knows_a_release_by_its_start_value(version, last_pass, expected):
    variables = "var %r : int 0..9 aux\nvar %x : int 0..9\nstart %r = 0, %x = 1"
    module = parse_module(f"fzncc-ir {version}\npasses {last_pass}\n{variables}\nsatisfy")
    assert [var.name for s in module.statements if s.op is RELEASES for var in s.args.decisions] == expected
