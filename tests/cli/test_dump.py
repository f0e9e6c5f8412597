import pytest
from support.commands import fzncc, output_of, solutions_in, solve
from support.golden import GOLDEN
from support.problems import queens

from fzncc.dump import dump
from fzncc.passes.pipeline import PASSES
from fzncc.source import Source


def dumped(*stages, all_solutions=False):
    parts = []
    dump(Source(queens(4).encode(), "queens.fzn"), stages, parts.append, all_solutions)
    return "".join(parts)


@pytest.mark.parametrize("stage", ["passes", "all"])
def test_four_queens(stage, golden):
    path = GOLDEN / "cli/dump/four-queens.in.fzn"
    golden(path, f".{stage}.out.ir", output_of(fzncc(f"--dump-after={stage}", "-", input=path.read_text())))


def test_pairwise_disequalities_become_an_implicit_all_different():
    assert "\nimplicit all_different %q1, %q2, %q3, %q4" in dumped("passes")


def test_stages_come_in_the_order_of_the_pipeline():
    heads = [line.split(":")[0] for line in dumped("backend", "guard-domains", "frontend").splitlines()]
    assert [head for head in heads if head.startswith("# after")] == [
        "# after frontend",
        "# after guard-domains",
        "# after backend",
    ]


@pytest.mark.parametrize("stage", ["frontend", "select-definitions", "passes"])
def test_a_dump_runs(stage):
    found = solutions_in(solve(dumped(stage, all_solutions=True), "-a"))
    assert sorted(found) == ["q = array1d(1..4, [2, 4, 1, 3]);\n", "q = array1d(1..4, [3, 1, 4, 2]);\n"]


def test_lists_each_pass_with_what_it_does():
    rows = [line.split(maxsplit=1) for line in output_of(fzncc("--list-passes")).splitlines()]
    assert [name for name, _ in rows] == [each.name for each in PASSES]
