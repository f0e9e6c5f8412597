"""Compiles one FlatZinc file, and prints each stage's name, CPU seconds and the memory gained by its end."""

import resource
import sys
from time import process_time

from benchmarks.running import peak_megabytes
from fzncc.compiler import compile_source
from fzncc.source import Source


def _peak() -> float:
    return peak_megabytes(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)


def main(tiny: str, file: str) -> None:
    compile_source(Source.read(tiny))  # so that no stage pays for its imports
    floor, times = _peak(), [process_time()]

    def report(stage: str, _: object) -> None:
        times.append(process_time())
        print(stage, times[-1] - times[-2], _peak() - floor)

    compile_source(Source.read(file), after=report)


if __name__ == "__main__":
    main(*sys.argv[1:])
