import os
import pty
import re
from contextlib import suppress

import pytest
from support.commands import (
    EXAMPLES,
    SCRIPTS,
    fzncc,
    output_of,
    read_until,
    running,
    solutions_in,
    solve,
    statistics_in,
)
from support.problems import market_split, max_cut, queens


def cuts(output):
    return [int(value) for value in re.findall(r"^cut = (\d+);", output, re.M)]


def test_prints_only_the_optimum_and_its_proof():
    output = output_of(fzncc("run", EXAMPLES / "knapsack.fzn"))
    assert output == "value = 138;\ntake = array1d(1..10, [1, 0, 0, 0, 1, 0, 0, 0, 0, 1]);\n----------\n==========\n"


def test_formats_every_type():
    text = """var bool: b :: output_var = true;
        var set of 1..5: s :: output_var = {1, 3};
        array [1..2] of var int: a :: output_array([0..0, 3..4]) = [-1, 2];
        array [1..0] of var int: none :: output_array([1..0]) = [];
        solve satisfy;"""
    expected = "b = true;\ns = {1, 3};\na = array2d(0..0, 3..4, [-1, 2]);\nnone = array1d(1..0, []);\n----------\n"
    assert solve(text) == expected


@pytest.mark.parametrize(
    ("flags", "count", "is_complete"),
    [([], 1, False), (["-n", 3], 3, False), (["-a"], 4, True), (["-n", 9, "-p", 2], 4, True)],
)
def test_enumerates_distinct_solutions(flags, count, is_complete):
    output = solve(queens(6), *flags)
    assert len(solutions_in(output)) == len(set(solutions_in(output))) == count
    assert output.endswith("==========\n") == is_complete


def test_proves_that_there_is_no_solution():
    assert solve(queens(3)) == "=====UNSATISFIABLE=====\n"


def test_intermediate_solutions_improve_and_claim_nothing():
    output = solve(max_cut(), "-i", "--iterations", 3000)
    assert cuts(output) == sorted(set(cuts(output))) != []
    assert "=====" not in output


def test_a_seed_and_iterations_decide_the_last_solution():
    def last(seed, hash_seed):
        return solve(max_cut(), "-r", seed, "--iterations", 500, env=os.environ | {"PYTHONHASHSEED": hash_seed})

    assert last(5, "1") == last(5, "2") != last(6, "1")


def test_statistics_sum_the_workers_and_time_each_stage():
    output = solve(max_cut(), "-s", "-p", 2, "--iterations", 200)
    figures = statistics_in(output)
    assert (figures["iterations"], figures["workers"], figures["objective"]) == ("400", "2", str(cuts(output)[-1]))
    assert {"initTime", "solveTime", "probes", "frontendTime", "foldConstantsTime", "backendTime"} <= set(figures)
    assert output.endswith("%%%mzn-stat-end\n")


def test_a_run_that_finds_nothing_names_the_most_violated():
    done = fzncc("run", "-", "--iterations", 300, input=market_split())
    assert output_of(done) == "=====UNKNOWN=====\n"
    assert re.search(r"most violated.*\n +\d+% of the time: \d+ constraints \(eq\) on x\*, line \d+", done.stderr)


@pytest.mark.parametrize(
    ("command", "notice"), [(["fzncc", "run"], "stops after 10 s"), (["fzn-fzncc"], "until it is interrupted")]
)
def test_a_long_run_says_when_it_will_end(tmp_path, command, notice):
    (tmp_path / "cut.fzn").write_text(max_cut())
    with running(SCRIPTS / command[0], *command[1:], tmp_path / "cut.fzn") as process:
        assert notice in read_until(process.stderr, "fzncc:")


def test_a_terminal_shows_progress(tmp_path, both_ways):
    (tmp_path / "cut.fzn").write_text(max_cut())
    screen, terminal = pty.openpty()
    environment, shown = os.environ | {"TERM": "xterm"}, b""
    with running(SCRIPTS / "fzncc", "run", tmp_path / "cut.fzn", stderr=terminal, env=environment) as process:
        os.close(terminal)
        with suppress(OSError):
            while data := os.read(screen, 4096):
                if b"best" in data:
                    process.terminate()
                shown += data
        assert len(cuts(process.stdout.read())) >= 1
    os.close(screen)
    assert re.search(rb"\d s  searching: best \d+, gap [\d.]+%, violation \d+", shown)
    assert shown.endswith(b"\r\033[K")
