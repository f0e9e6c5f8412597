"""The folders' layers, and what a command may load."""

import ast
import shutil
import sys

import pytest
from support.commands import EXAMPLES, ROOT, call, output_of

MAY_IMPORT = {
    "ir": ["ir"],
    "frontend": ["frontend", "ir"],
    "passes": ["passes", "ir"],
    "backend": ["backend", "ir", "runtime.program", "runtime.strategies.exact.problem"],
    "runtime": ["runtime"],
}


def imports_of(path):
    if path.suffix == ".pxd":
        yield from (line.split()[1] for line in path.read_text().splitlines() if line.startswith(("from ", "cimport ")))
        return
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}".removeprefix("cython.cimports.") for alias in node.names)


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_a_folder_imports_only_the_layers_beneath_it(folder):
    allowed = tuple(f"fzncc.{name}." for name in MAY_IMPORT[folder])
    files = [*(ROOT / folder).rglob("*.py"), *(ROOT / folder).rglob("*.pxd")]
    ours = [(path, name) for path in files for name in imports_of(path) if name.partition(".")[0] == "fzncc"]
    assert ours
    assert [(str(path), name) for path, name in ours if not f"{name}.".startswith(allowed)] == []


def test_the_runtime_cannot_be_imported_uncompiled(tmp_path):
    ignore = shutil.ignore_patterns("*.so", "__pycache__")
    shutil.copytree(ROOT / "fzncc", tmp_path / "fzncc", ignore=ignore)
    done = call(sys.executable, "-c", "import fzncc.runtime.engine.engine", cwd=tmp_path)
    assert done.stderr.splitlines()[-1].startswith("ImportError: the runtime is not compiled")
    command = "from fzncc.cli import main; main()"
    done = call(sys.executable, "-c", command, "run", EXAMPLES / "knapsack.fzn", cwd=tmp_path)
    assert done.returncode == 3 and "the runtime is not compiled" in done.stderr


def test_a_plain_run_loads_no_heavy_library():
    command = "from fzncc.cli import main; main()"
    done = call(sys.executable, "-P", "-X", "importtime", "-c", command, "run", EXAMPLES / "knapsack.fzn")
    assert "value = 138" in output_of(done)
    loaded = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "numpy" in loaded
    assert loaded.isdisjoint({"lark", "networkx", "jinja2", "distributed", "Cython"})
