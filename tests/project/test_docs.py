"""Runs what the documents show: `console` commands on the examples, and the code of the API and modelling pages."""

import os
import re
import sys

import pytest
from support.commands import EXAMPLES, ROOT, SCRIPTS, call, fzncc, needs, output_of, registered

DOCUMENTS = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language, documents=DOCUMENTS):
    fenced = re.compile(rf"^```{language}\n(.*?)^```", re.M | re.S)
    return [
        pytest.param(block, id=f"{path.stem}-{number}", marks=[needs("minizinc")] * (".mzn" in block))
        for path in documents
        for number, block in enumerate(fenced.findall(path.read_text()), 1)
        if language != "console" or "examples/" in block
    ]


@pytest.fixture
def as_a_reader(tmp_path):
    (tmp_path / "examples").symlink_to(EXAMPLES)
    return {"cwd": tmp_path, "env": os.environ | {"HOME": str(tmp_path), "PATH": f"{SCRIPTS}:{os.environ['PATH']}"}}


@pytest.mark.parametrize("block", blocks("console"))
def test_commands_work(block, as_a_reader):
    as_a_reader["env"].pop("MZN_SOLVER_PATH", None)
    for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", block, re.M):
        output = output_of(call("bash", "-o", "pipefail", "-c", command, **as_a_reader))
        if shown.endswith("==========\n"):  # what is proven does not depend on the machine
            assert output == shown


@pytest.mark.parametrize("block", blocks("python", [ROOT / "docs" / "api.md"]))
def test_python_works(block, as_a_reader, tmp_path):
    as_a_reader["env"] = registered(tmp_path)
    output_of(call(sys.executable, "-c", block, **as_a_reader))


@pytest.mark.parametrize("block", blocks("minizinc", [ROOT / "docs" / "modelling.md"]))
def test_models_are_solved(block, tmp_path):
    (tmp_path / "model.mzn").write_text(block)
    assert "----------" in output_of(fzncc("run", tmp_path / "model.mzn", "--iterations", 1000))


@needs("minizinc")
@pytest.mark.parametrize("model", sorted(EXAMPLES.glob("*.mzn")), ids=lambda path: path.stem)
def test_examples_are_solved(model):
    assert "----------" in output_of(fzncc("run", model, model.with_suffix(".dzn"), "--iterations", 20_000))


@pytest.mark.parametrize("path", DOCUMENTS, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    links = re.findall(r"\]\((?!https?:)([\w./-]+)", re.sub(r"```.*?```|`[^`]*`", "", path.read_text(), flags=re.S))
    assert [link for link in links if not (path.parent / link).exists()] == []


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text()
    assert [path.name for path in DOCUMENTS[2:] if f"(docs/{path.name})" not in readme] == []


def test_ci_runs_the_readmes_test_command():
    (command,) = re.findall(r"^pip install .*pytest.*", (ROOT / "README.md").read_text(), re.M)
    assert command in (ROOT / ".ci" / "run").read_text()
