"""The scorer and the picture of quality against time, on a suite of the project's own models."""

import subprocess
import sys
from pathlib import Path

from support.commands import needs, registered

from benchmarks.plot import mean_quality, read_runs
from benchmarks.running import MODELS

ROOT = Path(__file__).parents[2]
TRIANGLE = "vertices = 3; edges = 3; tail = [1, 2, 3]; head = [2, 3, 1]; weight = [1, 1, 1];"


def benchmark(name, *arguments, env=None):
    command = [sys.executable, "-m", f"benchmarks.{name}", *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True, check=False)


@needs("minizinc")
def test_quality_is_scored_and_a_contradicted_proof_fails(tmp_path):
    (tmp_path / "triangle.dzn").write_text(TRIANGLE)
    rows = [f"{name}/triangle,max-cut.mzn,triangle.dzn,max,{best}" for name, best in (("true", 2), ("false", 4))]
    (tmp_path / "cuts.csv").write_text("\n".join(["instance,model,data,goal,best", *rows]))
    done = benchmark("score", tmp_path)
    assert "| `true` | default | 1 of 1 | 1.000 | 1.000 |" in done.stdout
    assert "| `cuts` | default | 2 of 2 | 0.750 | 0.500 |" in done.stdout
    assert done.returncode == 1 and "false/triangle: it claims a proof" in done.stderr


def test_a_folder_without_suites_is_named(tmp_path):
    done = benchmark("score", tmp_path)
    assert done.returncode == 2 and f"no instance in {tmp_path}" in done.stderr


@needs("minizinc")
def test_a_recording_has_the_quality_that_each_run_reached(tmp_path):
    (tmp_path / "triangle.dzn").write_text(TRIANGLE)
    rows = [f"cut/{best},{MODELS / 'max-cut.mzn'},triangle.dzn,max,{best}" for best in (2, 4)]
    (tmp_path / "cuts.csv").write_text("\n".join(["instance,model,data,goal,best", *rows]))
    done = benchmark("record", tmp_path / "cuts.csv", "--seconds", 100, env=registered(tmp_path))
    (tmp_path / "runs.txt").write_text(done.stdout)
    runs = read_runs([tmp_path / "runs.txt"])["cuts"]["fzncc"]
    assert (mean_quality(runs, 0), mean_quality(runs, 100)) == (0, 0.75)
    assert benchmark("plot", tmp_path / "quality.png", tmp_path / "runs.txt").returncode == 0
    assert (tmp_path / "quality.png").read_bytes().startswith(b"\x89PNG")


def test_a_file_that_is_no_recording_is_named(tmp_path):
    done = benchmark("plot", tmp_path / "quality.png", tmp_path / "missing.csv")
    assert done.returncode == 2 and "missing.csv is no file that `benchmarks.record` wrote" in done.stderr
