"""The scorer, on a suite of the project's own models."""

import subprocess
import sys
from pathlib import Path

from support.commands import needs

ROOT = Path(__file__).parents[2]
TRIANGLE = "vertices = 3; edges = 3; tail = [1, 2, 3]; head = [2, 3, 1]; weight = [1, 1, 1];"


def score(*arguments):
    command = [sys.executable, "-m", "benchmarks.score", *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)


@needs("minizinc")
def test_quality_is_scored_and_a_contradicted_proof_fails(tmp_path):
    (tmp_path / "triangle.dzn").write_text(TRIANGLE)
    rows = [f"{name}/triangle,max-cut.mzn,triangle.dzn,max,{best}" for name, best in (("true", 2), ("false", 4))]
    (tmp_path / "cuts.csv").write_text("\n".join(["instance,model,data,goal,best", *rows]))
    done = score(tmp_path)
    assert "| `true` | default | 1 of 1 | 1.000 | 1.000 |" in done.stdout
    assert "| `cuts` | default | 2 of 2 | 0.750 | 0.500 |" in done.stdout
    assert done.returncode == 1 and "false/triangle: it claims a proof" in done.stderr


def test_a_folder_without_suites_is_named(tmp_path):
    done = score(tmp_path)
    assert done.returncode == 2 and f"no instance in {tmp_path}" in done.stderr
