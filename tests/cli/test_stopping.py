"""A run ends when it is told to, whatever it is doing, and keeps its best solution."""

import os
import signal
import sys

import pytest
from support.commands import (
    PATIENCE,
    SCRIPTS,
    SEPARATOR,
    call,
    fzncc,
    have_ended,
    only_on_linux,
    read_until,
    running,
    solutions_in,
    wait_until,
)
from support.problems import max_cut

pytestmark = pytest.mark.usefixtures("both_ways")

RUN = (SCRIPTS / "fzncc", "run", "-v")


@pytest.fixture(scope="module")
def endless(tmp_path_factory):
    path = tmp_path_factory.mktemp("stopping") / "cut.fzn"
    path.write_text(max_cut())
    return path


def searching(process):
    """Wait for a checked solution, and give the workers."""
    read_until(process.stderr, "solution, objective")
    return [each for each in process.children(recursive=True) if not each.children()]  # Windows has a launcher between


def ends_with_a_solution(process, code=0):
    output = process.stdout.read()
    assert process.wait(PATIENCE) == code
    assert output.startswith("cut = ") and output.endswith("]);\n" + SEPARATOR)
    return output


def altered(*lines):
    """The command `fzncc run -v`, after some lines of Python that plant a fault or a delay."""
    return sys.executable, "-P", "-c", "\n".join([*lines, "from fzncc.cli import main", "main()"]), *RUN[1:]


@only_on_linux
@pytest.mark.parametrize("to_group", [True, False])
def test_a_signal_prints_the_best_solution_and_leaves_no_worker(endless, to_group):
    with running(*RUN, endless, "-t", 0, "-p", 2, process_group=0) as process:
        workers = searching(process)
        if to_group:
            os.killpg(process.pid, signal.SIGINT)
        else:
            process.terminate()
        ends_with_a_solution(process)
        assert len(workers) == 2 and have_ended(workers)


@only_on_linux
def test_a_signal_while_a_check_is_slow_first_prints_what_is_at_hand(endless):
    slow = altered(
        "import sys, time",
        "from fzncc.solving.checked_solutions import CheckedSolutions",
        "def slow(self, decisions, submit=CheckedSolutions.submit):",
        "    submit(self, decisions)",
        "    print('slow check', file=sys.stderr, flush=True)",
        "    for _ in range(60_000): time.sleep(0.01)",
        "CheckedSolutions.submit = slow",
    )
    with running(*slow, endless, "-t", 0) as process:
        read_until(process.stderr, "slow check")
        process.terminate()
        assert read_until(process.stdout, SEPARATOR).startswith("cut = ")
        process.terminate()
        assert (process.wait(PATIENCE), process.stdout.read()) == (0, "")


@only_on_linux
def test_a_signal_does_not_cut_a_large_solution_short(tmp_path):
    cells = ", ".join(["x"] * 200_000)  # more than a pipe holds, so the writer has to wait
    path = tmp_path / "large.fzn"
    path.write_text(
        f"var 7..7: x; array [1..200000] of var int: a :: output_array([1..200000]) = [{cells}]; solve satisfy;"
    )
    with running(*RUN, path) as process:
        first = process.stdout.read(1)
        process.terminate()
        assert first + process.stdout.read() == f"a = array1d(1..200000, {[7] * 200_000});\n{SEPARATOR}"


def test_ctrl_c_prints_the_best_solution(endless):
    """It is raised from within, since Windows can send one only to all processes of a console."""
    impatient = altered(
        "import signal",
        "from fzncc.cli.commentary import Commentary",
        "Commentary.found = lambda *_: signal.raise_signal(signal.SIGINT)",
    )
    with running(*impatient, endless, "-t", 0) as process:
        ends_with_a_solution(process)


def test_the_limit_breaks_into_a_search_and_keeps_its_solution(endless):
    soon = altered(  # the limit comes right after the first solution, however slow the machine is
        "import time",
        "from fzncc.cli.run import _Run",
        "def found(self, solution, found=_Run.found):",
        "    found(self, solution)",
        "    self._interrupts.deadline.cutoff = time.monotonic() + 0.1",
        "    self._interrupts._ring_at(time.monotonic())",
        "    while True: time.sleep(0.01)",
        "_Run.found = found",
    )
    with running(*soon, endless, "-t", 0) as process:
        ends_with_a_solution(process)


def test_the_limit_holds_while_the_input_is_read():
    with running(*RUN, "-", "-t", 300) as process:  # whose standard input never ends
        assert (process.wait(PATIENCE), process.stdout.read()) == (0, "=====UNKNOWN=====\n")
        assert "before the search began" in process.stderr.read()


def test_the_limit_holds_in_a_pass(endless):
    stuck = altered(
        "from fzncc.passes.simplify import fold_constants",
        "fold_constants.run = lambda _: [0 for _ in iter(int, 1) if _]",
    )
    done = call(*stuck, endless, "-t", 700)
    assert (done.returncode, done.stdout) == (0, "=====UNKNOWN=====\n")


@only_on_linux
def test_a_worker_that_does_not_answer_holds_up_nothing(endless):
    with running(*RUN, endless, "-t", 0) as process:
        (worker,) = searching(process)
        worker.suspend()
        process.terminate()
        ends_with_a_solution(process)
        assert have_ended([worker])


def test_workers_end_when_their_parent_is_killed(endless):
    with running(*altered(), endless, "-t", 0, "-p", 2) as process:  # with no launcher that could end them
        workers = searching(process)
        process.kill()
        wait_until(lambda: have_ended(workers))


def test_a_dead_worker_is_reported_and_the_last_one_ends_the_run(endless):
    with running(*RUN, endless, "-t", 0, "-p", 2) as process:
        first, second = searching(process)
        first.kill()
        cause = "it ended with code" if sys.platform == "win32" else "it was killed"
        assert cause in read_until(process.stderr, "is lost, and the others go on")
        assert not have_ended([second])
        second.kill()
        ends_with_a_solution(process, code=3)
        assert "no worker is left" in process.stderr.read()


@pytest.mark.parametrize("flags", [["-i"], pytest.param([], marks=only_on_linux)])
def test_a_closed_pipe_ends_the_run_quietly(endless, flags):
    with running(*RUN[:2], endless, "-t", 600_000, *flags) as process:
        process.stdout.close()
        assert (process.wait(PATIENCE), process.stderr.read()) == (0, "")


@only_on_linux
@pytest.mark.parametrize("words", [["run", "--iterations", 10], ["--dump-after=all"]])
def test_a_full_disk_gives_a_message(endless, words):
    with open("/dev/full", "w") as full:
        done = fzncc(*words, endless, stdout=full)
    assert (done.returncode, done.stderr.count("\n")) == (3, 1)
    assert "No space left on device" in done.stderr


@only_on_linux
def test_lack_of_memory_gives_a_message():
    import resource

    text = "".join(f"array [1..1000000] of var 1..9: a{i};\n" for i in range(50)) + "solve satisfy;"
    done = fzncc(
        "run", "-", "-t", 0, input=text, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (3 * 10**8,) * 2)
    )
    assert (done.returncode, done.stderr) == (3, "fzncc: out of memory\n")


def test_a_wrong_solution_is_an_internal_error_and_is_not_printed():
    forgetful = altered(
        "from fzncc.passes.simplify import fold_constants", "fold_constants.run = lambda m: m.statements.clear()"
    )
    text = "var 1..9: x :: output_var; var 1..9: y; constraint int_lin_eq([1, 1], [x, y], 99); solve satisfy;"
    done = call(*forgetful, "-", input=text)
    assert (done.returncode, solutions_in(done.stdout)) == (4, [])
    assert "internal error" in done.stderr and "fails the final check" in done.stderr
