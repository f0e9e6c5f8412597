"""Standard output, as the FlatZinc specification has it."""

import os
import select
from collections.abc import Mapping

from fzncc import system
from fzncc.errors import ResourceError
from fzncc.solution import Solution
from fzncc.verdict import Verdict

_STATUS_LINES = {
    Verdict.UNKNOWN: "=====UNKNOWN=====\n",
    Verdict.SATISFIED: "",
    Verdict.OPTIMAL: "==========\n",
    Verdict.ALL_SOLUTIONS: "==========\n",
    Verdict.UNBOUNDED: "=====UNBOUNDED=====\n",
    Verdict.UNSATISFIABLE: "=====UNSATISFIABLE=====\n",
}
STANDARD_OUTPUT = 1


class Output:
    """Holds a solution back until it is flushed. Nothing else is buffered, so nothing is lost if the process dies."""

    def __init__(self) -> None:
        self.descriptor = STANDARD_OUTPUT
        self.held: Solution | None = None

    def flush(self) -> None:
        solution, self.held = self.held, None
        if solution is not None:
            self._write(f"{solution}----------\n")

    def status(self, verdict: Verdict) -> None:
        self._write(_STATUS_LINES[verdict])

    def statistics(self, values: Mapping[str, int | float]) -> None:
        texts = {name: f"{value:.4f}" if name.endswith("Time") else value for name, value in values.items()}
        self._write("".join(f"%%%mzn-stat: {name}={text}\n" for name, text in texts.items()) + "%%%mzn-stat-end\n")

    def check_reader(self) -> None:
        """A run that has nothing to print would not notice a closed pipe."""
        if system.has_reader_left(STANDARD_OUTPUT):
            raise BrokenPipeError

    def _write(self, text: str) -> None:
        data = memoryview(text.encode())
        while data:
            try:
                data = data[os.write(self.descriptor, data) :]
            except BlockingIOError:
                select.select([], [self.descriptor], [])
            except OSError as error:
                if system.is_closed_pipe(error):
                    raise BrokenPipeError from None
                raise ResourceError(f"cannot write the output: {error.strerror}") from None
