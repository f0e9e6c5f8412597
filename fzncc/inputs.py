"""From the files that a user names to a source."""

from collections.abc import Callable, Sequence

from fzncc.ir.errors import InputError
from fzncc.source import Source


def read_input(
    files: Sequence[str],
    data: Sequence[str],
    *,
    keep_paths: bool = False,
    model_outputs: bool = False,
    while_waiting: Callable[[], None] = lambda: None,
) -> Source:
    """Read one file, or have MiniZinc flatten a model with its data files and the assignments in `data`.

    The other arguments matter only for a model. With `keep_paths`, each constraint says where in the model it comes
    from. With `model_outputs`, solutions have the model's names and shapes. `while_waiting` is called about ten times
    a second while MiniZinc works.
    """
    if any(file.endswith(".mzn") for file in files):
        from fzncc.minizinc.flatten import flatten

        return flatten(files, data, keep_paths, model_outputs, while_waiting)
    if len(files) > 1 or data:
        raise InputError("more files or -D go only with a .mzn model, and this is none", file=files[0])
    return Source.read(files[0])
