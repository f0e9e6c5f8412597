"""Each way to install works outside the checkout, and solves an example through MiniZinc."""

import os
import shutil
import sys
import zipfile

import pytest
from support.commands import EXAMPLES, ROOT, SEPARATOR, call, needs, output_of

pytestmark = [pytest.mark.packaging, needs("minizinc"), needs("git")]


def slowly(*words, **options):
    return output_of(call(*words, timeout=1800, **options))


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree's files, committed afresh, with nothing that was built."""
    folder = tmp_path_factory.mktemp("repository")
    for name in slowly("git", "ls-files", "--cached", "--others", "--exclude-standard", cwd=ROOT).splitlines():
        if (ROOT / name).is_file() or (ROOT / name).is_symlink():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name, follow_symlinks=False)
    for words in (["init"], ["add", "."], ["-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-m."]):
        slowly("git", *words, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def wheel(repository, tmp_path_factory):
    """`build` makes the wheel from the sdist, so this tests the sdist too."""
    folder = tmp_path_factory.mktemp("dist")
    slowly(sys.executable, "-m", "build", "--outdir", folder, repository, cwd=folder)
    return next(folder.glob("*.whl"))


def test_the_wheel_adds_one_package_and_its_licence(wheel):
    names = zipfile.ZipFile(wheel).namelist()
    assert {name.partition("/")[0] for name in names if ".dist-info/" not in name} == {"fzncc"}
    assert "fzncc/py.typed" in names and any(name.endswith("/LICENSE") for name in names)


@pytest.mark.parametrize("kind", ["wheel", "git"])
def test_installs_and_solves(kind, wheel, repository, tmp_path):
    scripts = tmp_path / "a venv" / "bin"
    environment = os.environ | {"MZN_SOLVER_PATH": str(tmp_path / "solvers")}
    slowly(sys.executable, "-m", "venv", "--without-pip", scripts.parent)
    source = wheel if kind == "wheel" else f"git+{repository.as_uri()}"
    slowly(sys.executable, "-m", "pip", "--python", scripts / "python", "install", "--no-cache-dir", source)

    def run(*words):
        return slowly(*words, cwd=tmp_path, env=environment)

    run(scripts / "fzncc", "register", "--dir", tmp_path / "solvers")
    assert str(scripts) in (tmp_path / "solvers" / "fzncc.msc").read_text()
    model = [EXAMPLES / "jobshop.mzn", EXAMPLES / "jobshop.dzn"]
    output = run("minizinc", "--solver", "fzncc", "--iterations", 20_000, *model)
    assert "makespan: " in output and SEPARATOR in output
    assert "# after backend" in run(scripts / "fzncc", "--dump-after=all", *model)
    run(scripts / "fzncc", "explain", *model, "--html", "page.html")
    assert "Invariant graph" in (tmp_path / "page.html").read_text()
