"""The wheel installs outside the checkout with no compiler, and solves an example through MiniZinc.

`FZNCC_PYTHONS` lists the Pythons to do that with, separated by colons. By default it is this one.
"""

import os
import shutil
import sys
import tarfile
import zipfile

import pytest
from support.commands import EXAMPLES, ROOT, SEPARATOR, call, needs, output_of

pytestmark = [pytest.mark.packaging, needs("minizinc"), needs("git")]

PYTHONS = os.environ.get("FZNCC_PYTHONS", sys.executable).split(os.pathsep)
JOB_SHOP = EXAMPLES / "jobshop.mzn", EXAMPLES / "jobshop.dzn"


def slowly(*words, **options):
    return output_of(call(*words, timeout=1800, **options))


@pytest.fixture(scope="module")
def distributions(tmp_path_factory):
    """The folder of the sdist and the wheels. They come from a clean copy of the working tree."""
    tree, folder = tmp_path_factory.mktemp("tree"), tmp_path_factory.mktemp("dist")
    for name in slowly("git", "ls-files", "--cached", "--others", "--exclude-standard", cwd=ROOT).splitlines():
        if (ROOT / name).is_file() or (ROOT / name).is_symlink():
            (tree / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, tree / name, follow_symlinks=False)
    slowly(tree / ".ci" / "wheel", *PYTHONS, env=os.environ | {"DIST": str(folder)})
    return folder


@pytest.fixture(scope="module")
def wheel(distributions):
    return next(distributions.glob("*-manylinux*.whl"))


def test_the_sdist_has_the_source_of_the_whole_wheel(distributions, wheel):
    with tarfile.open(next(distributions.glob("*.tar.gz"))) as sdist:
        files = {member.name.partition("/")[2] for member in sdist if member.isfile()}
    names = zipfile.ZipFile(wheel).namelist()
    sources = {name for name in names if name.startswith("fzncc/") and not name.endswith((".so", "/"))}
    assert sources | {"setup.py", "pyproject.toml"} <= files


def test_the_wheel_adds_one_package_and_its_licence(wheel):
    names = zipfile.ZipFile(wheel).namelist()
    assert {name.partition("/")[0] for name in names if ".dist-info/" not in name} == {"fzncc"}
    assert "fzncc/py.typed" in names and any(name.endswith("/LICENSE") for name in names)


@pytest.mark.parametrize("python", PYTHONS)
def test_installs_with_no_compiler_and_solves(python, distributions, tmp_path):
    scripts, only_minizinc = tmp_path / "a venv" / "bin", tmp_path / "path"
    only_minizinc.mkdir()
    (only_minizinc / "minizinc").symlink_to(shutil.which("minizinc"))
    bare = {name: value for name, value in os.environ.items() if name not in ("CC", "MZN_SOLVER_PATH", "PYTHONPATH")}
    bare["PATH"] = str(only_minizinc)
    slowly(python, "-m", "venv", "--without-pip", scripts.parent)
    pip = sys.executable, "-m", "pip", "--python", scripts / "python", "install", "--no-compile"
    version = slowly(python, "-c", "import sys; print(*sys.version_info[:2], sep='', end='')")
    slowly(*pip, "--only-binary", ":all:", next(distributions.glob(f"*-cp{version}-manylinux*.whl")), env=bare)

    def run(*words, **variables):
        return slowly(*words, cwd=tmp_path, env=bare | {"HOME": str(tmp_path)} | variables)

    run(scripts / "fzncc", "register")
    assert str(scripts) in (tmp_path / ".minizinc" / "solvers" / "fzncc.msc").read_text()
    for is_portable in "01":
        output = run("minizinc", "--solver", "fzncc", "--iterations", 20_000, *JOB_SHOP, FZNCC_PORTABLE=is_portable)
        assert "makespan: " in output and SEPARATOR in output
    with_floats = EXAMPLES / "depots.mzn", EXAMPLES / "depots.dzn"
    assert SEPARATOR in run(scripts / "fzncc", "run", "--iterations", 20_000, *with_floats)
    assert "# after backend" in run(scripts / "fzncc", "--dump-after=all", *JOB_SHOP)
    run(scripts / "fzncc", "explain", *JOB_SHOP, "--html", "page.html")
    assert "Invariant graph" in (tmp_path / "page.html").read_text()
