"""Reads FlatZinc and lowers it to the IR. Holds the MiniZinc solver library."""

from pathlib import Path

if __name__ != "fzncc.frontend":  # under a second name, each class would exist twice
    raise ImportError("this folder is the package `fzncc.frontend`; import it by that name")

LIBRARY = Path(__file__).parent / "mznlib"
