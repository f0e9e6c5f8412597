"""The built package works outside the checkout, and solves an example through MiniZinc."""

import os
import shutil
import sys
import tarfile
import zipfile

import pytest
from support.commands import EXAMPLES, ROOT, SEPARATOR, call, needs, output_of

pytestmark = [pytest.mark.packaging, needs("minizinc"), needs("git")]


def slowly(*words, **options):
    return output_of(call(*words, timeout=1800, **options))


@pytest.fixture(scope="module")
def distributions(tmp_path_factory):
    """The folder of an sdist and a wheel. Both come from a copy of the working tree, with nothing that was built."""
    tree, folder = tmp_path_factory.mktemp("tree"), tmp_path_factory.mktemp("dist")
    for name in slowly("git", "ls-files", "--cached", "--others", "--exclude-standard", cwd=ROOT).splitlines():
        if (ROOT / name).is_file() or (ROOT / name).is_symlink():
            (tree / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, tree / name, follow_symlinks=False)
    slowly(sys.executable, "-m", "build", "--sdist", "--wheel", "--outdir", folder, tree, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def wheel(distributions):
    return next(distributions.glob("*.whl"))


def test_the_sdist_has_the_source_of_the_whole_wheel(distributions, wheel):
    with tarfile.open(next(distributions.glob("*.tar.gz"))) as sdist:
        files = {member.name.partition("/")[2] for member in sdist if member.isfile()}
    sources = {
        name for name in zipfile.ZipFile(wheel).namelist() if name.startswith("fzncc/") and not name.endswith(".so")
    }
    assert sources | {"setup.py", "pyproject.toml"} <= files


def test_the_wheel_adds_one_package_and_its_licence(wheel):
    names = zipfile.ZipFile(wheel).namelist()
    assert {name.partition("/")[0] for name in names if ".dist-info/" not in name} == {"fzncc"}
    assert "fzncc/py.typed" in names and any(name.endswith("/LICENSE") for name in names)


def test_installs_and_solves(wheel, tmp_path):
    scripts = tmp_path / "a venv" / "bin"
    environment = os.environ | {"MZN_SOLVER_PATH": str(tmp_path / "solvers")}
    slowly(sys.executable, "-m", "venv", "--without-pip", scripts.parent)
    slowly(sys.executable, "-m", "pip", "--python", scripts / "python", "install", "--no-compile", wheel)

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
