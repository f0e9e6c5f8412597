"""From the files that a user names to a source."""

from collections.abc import Sequence

from fzncc.ir.errors import InputError
from fzncc.source import Source


def read_input(files: Sequence[str], data: Sequence[str], keep_paths: bool = False) -> tuple[Source, bytes | None]:
    """For a MiniZinc model, also the output model that turns FlatZinc's solutions into its own."""
    if any(file.endswith(".mzn") for file in files):
        from fzncc.minizinc.flatten import flatten

        return flatten(files, data, keep_paths)
    if len(files) > 1 or data:
        raise InputError("more files or -D go only with a .mzn model, and this is none", file=files[0])
    return Source.read(files[0]), None
