"""Runs a `Program`: the engine, invariants, neighbourhoods and search strategies."""

from importlib.machinery import ExtensionFileLoader
from importlib.util import find_spec

if not isinstance(getattr(find_spec(f"{__name__}.engine"), "loader", None), ExtensionFileLoader):
    raise ImportError("the runtime is not compiled; in fzncc's source folder, run `pip install -e .`")
