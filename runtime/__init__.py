"""Runs a `Program`: the engine, invariants, neighbourhoods and search strategies."""

from importlib.machinery import ExtensionFileLoader
from importlib.util import find_spec

if __name__ != "fzncc.runtime":  # under a second name, each class would exist twice
    raise ImportError("this folder is the package `fzncc.runtime`; import it by that name")

if not isinstance(getattr(find_spec(f"{__name__}.engine.engine"), "loader", None), ExtensionFileLoader):
    raise ImportError("the runtime is not compiled; in fzncc's source folder, run `pip install -e .`")
