"""Reads FlatZinc and lowers it to the IR. Holds the MiniZinc solver library."""

from pathlib import Path

LIBRARY = Path(__file__).parent / "mznlib"
