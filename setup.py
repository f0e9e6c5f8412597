"""Builds the package `fzncc`, whose links reach the other top-level folders, and compiles its hot modules."""

import compileall
import os
from pathlib import Path

from Cython.Build import cythonize
from Cython.Compiler import Errors
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

JOBS = os.cpu_count() or 1
RUNTIME_FLAGS = ["-O2", "-g0", "-fno-math-errno"]
# Cython's own checks do not reach raw pointers. Python compiles with `-fwrapv`, which would hide an overflow.
CHECKS = "address,signed-integer-overflow,shift-exponent,integer-divide-by-zero,float-cast-overflow"
CHECKED_FLAGS = ["-O0", "-g1", "-fno-wrapv", f"-fsanitize={CHECKS}", "-fno-sanitize-recover=all"]
COMPILER_FLAGS = ["-O1", "-g0"]  # this code mostly calls into Python's own C, so -O2 would only slow the build
INNERMOST = ("fzncc.frontend.scanner", "fzncc.ir.statement", "fzncc.ir.terms")  # except in these

# The compiler's modules keep Python's meaning: integers of any size, floor division, and exceptions.
COMPILER_DIRECTIVES = {"language_level": 3, "auto_pickle": False, "show_performance_hints": False}
# The runtime's modules compute as C does.
RUNTIME_DIRECTIVES = COMPILER_DIRECTIVES | {
    "binding": False,
    "cdivision": True,
    "infer_types": True,
    "legacy_implicit_noexcept": True,
}


def sources() -> list[Path]:
    """Every Python file of the package. `Path.rglob` would not follow the links."""
    walked = os.walk("fzncc", followlinks=True)
    return sorted(Path(folder, name) for folder, _, names in walked for name in names if name.endswith(".py"))


def dotted(path: Path) -> str:
    return ".".join(path.parts)


def packages() -> list[str]:
    return [dotted(path.parent) for path in sources() if path.name == "__init__.py"]


def is_compiled(path: Path) -> bool:
    return path.with_suffix(".pxd").exists() or "\nimport cython\n" in path.read_text(encoding="utf-8")


def in_runtime(module: str) -> bool:
    return module.startswith("fzncc.runtime.")


def extension(path: Path) -> Extension:
    return Extension(dotted(path.with_suffix("")), [str(path)], include_dirs=["."])


def flags_for(module: str) -> list[str]:
    """As gcc and clang spell them."""
    if in_runtime(module):
        return CHECKED_FLAGS if os.environ.get("FZNCC_CHECKED") else RUNTIME_FLAGS
    return RUNTIME_FLAGS if module in INNERMOST else COMPILER_FLAGS


def translate(extensions: list[Extension], directives: dict[str, object]) -> None:
    """Put each extension's C file in place of its Python source."""
    translated = cythonize(
        extensions,
        build_dir="build/c",
        include_path=["."],
        compiler_directives=directives,
        cache="CYTHON_CACHE_DIR" in os.environ,
        nthreads=JOBS,
        quiet=True,
    )
    for source, in_c in zip(extensions, translated, strict=True):
        source.sources = in_c.sources


class BuildExtensions(build_ext):
    """Runs Cython only when there is something to build, and not for an sdist or for metadata."""

    def run(self) -> None:
        Errors.LEVEL = 3  # or Cython warns of every function that `legacy_implicit_noexcept` applies to
        translate([each for each in self.extensions if in_runtime(each.name)], RUNTIME_DIRECTIVES)
        translate([each for each in self.extensions if not in_runtime(each.name)], COMPILER_DIRECTIVES)
        self.parallel = JOBS
        super().run()
        if self.editable_mode or self.inplace:  # pip does this for other installs; start-up takes twice as long without
            for path in sources():
                compileall.compile_file(path, quiet=1)

    def build_extension(self, ext: Extension) -> None:
        if self.compiler.compiler_type != "msvc":  # for which setuptools' own flags optimise
            ext.extra_compile_args = flags_for(ext.name)
        super().build_extension(ext)


if __name__ == "__main__":
    if not Path("fzncc", "runtime").is_dir():  # by default, git on Windows writes a text file in place of a link
        raise SystemExit(
            "the links in fzncc/ are missing: clone with `git clone -c core.symlinks=true`, or use an sdist"
        )
    setup(
        packages=packages(),
        package_dir={"": "."},  # so an editable install is a plain path, which mypy and editors can follow
        package_data={"": ["py.typed", "*.h", "*.j2", "*.lark", "*.pxd", "mznlib/*.mzn"]},
        include_package_data=False,
        ext_modules=[extension(path) for path in sources() if is_compiled(path)],
        cmdclass={"build_ext": BuildExtensions},
    )
