"""The portable way does what the fast way does, and nothing else knows the difference."""

import re
import sys
from pathlib import Path

import pytest
from support.commands import EXAMPLES, ROOT, call, needs, output_of, solve
from support.commands import fzncc as command
from support.problems import max_cut

import fzncc
from fzncc import system

NOT_EVERYWHERE = re.compile(
    r"os\.(fork|kill|waitpid|getppid)|SIG(ALRM|VTALRM|KILL)\b(?!\")|setitimer|prctl|posix|__builtin_|sys\.platform"
    r"|start_new_session|import (fcntl|resource|termios)\b"
)


def test_one_module_knows_the_platform():
    folders = ["backend", "frontend", "fzncc", "ir", "passes", "runtime"]
    files = [path for name in folders for ending in ("*.py", "*.pxd") for path in (ROOT / name).rglob(ending)]
    knowing = {path.relative_to(ROOT).as_posix() for path in files if NOT_EVERYWHERE.search(path.read_text("utf-8"))}
    assert knowing == {"fzncc/system.py"}


@pytest.mark.parametrize(
    "model", ["cut", *[pytest.param(name, marks=needs("minizinc")) for name in ("delivery", "roster", "depots")]]
)
def test_a_seed_gives_the_same_solution_both_ways(model, monkeypatch):
    outputs, flags = set(), ("--iterations", 20_000, "-r", 3)
    for is_portable in "01":
        monkeypatch.setenv("FZNCC_PORTABLE", is_portable)
        files = EXAMPLES / f"{model}.mzn", EXAMPLES / f"{model}.dzn"
        outputs.add(solve(max_cut(), *flags) if model == "cut" else output_of(command("run", *files, *flags)))
    assert len(outputs) == 1 and "----------" in outputs.pop()


def test_a_python_that_cannot_be_started_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("FZNCC_PORTABLE", "1")
    monkeypatch.setattr(sys, "executable", str(tmp_path / "no-python"))
    with pytest.raises(fzncc.ResourceError, match=r"cannot start a worker with .*no-python"):
        fzncc.compile_text(max_cut()).solve()


@pytest.mark.parametrize(
    ("platform", "folder"),
    [("linux", ".minizinc/solvers"), ("darwin", ".minizinc/solvers"), ("win32", "Roaming/MiniZinc/solvers")],
)
def test_the_solver_is_registered_where_minizinc_looks(platform, folder, monkeypatch, tmp_path):
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    monkeypatch.setenv("APPDATA", str(tmp_path / "Roaming"))
    with monkeypatch.context() as elsewhere:
        elsewhere.setattr(sys, "platform", platform)
        found = system.solver_folder()
    assert found == tmp_path / folder


PRIMITIVES = """
#include <assert.h>
#include "portable.h"

int main(void) {
    const int64_t sizes[] = {0, 1, 2, 3, INT32_MAX, INT32_MAX + 1LL, 3037000499, 3037000500, 1LL << 32, 1LL << 62,
                             INT64_MAX / 3, INT64_MAX};
    for (int i = 0; i < 12 * 3; i++) {
        for (int j = 0; j < 12 * 3; j++) {
            int64_t x = i % 3 ? 1 - i % 3 - sizes[i / 3] : sizes[i / 3];
            int64_t y = j % 3 ? 1 - j % 3 - sizes[j / 3] : sizes[j / 3];
            int64_t ours, theirs;
            int overflows = __builtin_mul_overflow(x, y, &theirs);
            assert(fzncc_product_overflows(x, y, &ours) == overflows && (overflows || ours == theirs));
        }
    }
    for (int bit = 0; bit < 64; bit++) {
        assert(fzncc_lowest_bit(UINT64_C(1) << bit) == bit && fzncc_lowest_bit(UINT64_MAX << bit) == bit);
    }
}
"""


@needs("gcc")
def test_plain_c_agrees_with_the_builtins(tmp_path):
    (tmp_path / "check.c").write_text(PRIMITIVES)
    flags = "-DFZNCC_PORTABLE", "-ftrapv", "-I", ROOT / "runtime" / "support"
    output_of(call("gcc", *flags, "check.c", "-o", "check", cwd=tmp_path))
    assert call(tmp_path / "check").returncode == 0
