"""Builds the package `fzncc`, whose links reach the other top-level folders, and compiles its hot modules."""

import compileall
import os
from pathlib import Path

from Cython.Build import cythonize
from Cython.Compiler import Errors
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

JOBS = os.cpu_count() or 1
FLAGS = ["-O2", "-g0", "-fno-math-errno"]
# Cython's own checks do not reach raw pointers. Python compiles with `-fwrapv`, which would hide an overflow.
CHECKS = "address,signed-integer-overflow,shift-exponent,integer-divide-by-zero,float-cast-overflow"
CHECKED_FLAGS = ["-O0", "-g1", "-fno-wrapv", f"-fsanitize={CHECKS}", "-fno-sanitize-recover=all"]
DIRECTIVES = {
    "language_level": 3,
    "auto_pickle": False,
    "binding": False,
    "cdivision": True,
    "infer_types": True,
    "legacy_implicit_noexcept": True,
    "show_performance_hints": False,
}


def sources() -> list[Path]:
    """Every Python file of the package. `Path.rglob` would not follow the links."""
    walked = os.walk("fzncc", followlinks=True)
    return sorted(Path(folder, name) for folder, _, names in walked for name in names if name.endswith(".py"))


def dotted(path: Path) -> str:
    return ".".join(path.parts)


def packages() -> list[str]:
    return [dotted(path.parent) for path in sources() if path.name == "__init__.py"]


def extensions() -> list[Extension]:
    """A module is compiled if it imports `cython`."""
    compiled = [path for path in sources() if "\nimport cython\n" in path.read_text(encoding="utf-8")]
    flags = CHECKED_FLAGS if os.environ.get("FZNCC_CHECKED") else FLAGS
    return [Extension(dotted(path.with_suffix("")), [str(path)], extra_compile_args=flags) for path in compiled]


class BuildExtensions(build_ext):
    """Runs Cython only when there is something to build, and not for an sdist or for metadata."""

    def run(self) -> None:
        Errors.LEVEL = 3  # or Cython warns of every function that `legacy_implicit_noexcept` applies to
        translated = cythonize(
            self.extensions,
            build_dir="build/c",
            include_path=["."],
            compiler_directives=DIRECTIVES,
            cache="CYTHON_CACHE_DIR" in os.environ,
            nthreads=JOBS,
            quiet=True,
        )
        for extension, in_c in zip(self.extensions, translated, strict=True):
            extension.sources = in_c.sources
        self.parallel = JOBS
        super().run()
        if self.editable_mode:  # pip does this for any other install, and start-up takes twice as long without it
            for path in sources():
                compileall.compile_file(path, quiet=1)


if __name__ == "__main__":
    setup(
        packages=packages(),
        package_dir={"": "."},  # so an editable install is a plain path, which mypy and editors can follow
        package_data={"": ["py.typed", "*.j2", "*.lark", "*.pxd", "mznlib/*.mzn"]},
        include_package_data=False,
        ext_modules=extensions(),
        cmdclass={"build_ext": BuildExtensions},
    )
