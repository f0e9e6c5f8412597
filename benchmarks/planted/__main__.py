"""Write the generated instances as a suite, for `python -m benchmarks.score`.

The best value of each is a bound: it is the optimum for boxes and graphs, and a Lagrangian bound for sites.
"""

import argparse
import csv
from functools import cache
from pathlib import Path

from benchmarks.planted.instances import boxes, exclusions, frame, places
from benchmarks.running import exit_after

# The model, its goal, the generator and its arguments.
INSTANCES = (
    ("strip", "min", boxes, (25, 100)),
    ("strip", "min", boxes, (100, 300)),
    ("strip", "min", boxes, (1000, 1000)),
    ("strip-pairs", "min", boxes, (100, 300)),
    ("strip-turned", "min", boxes, (100, 300)),
    ("floor-plan", "min", frame, (50, 200)),
    ("medians-nearest", "min", places, (300, 300, 20)),
    ("medians-served", "min", places, (1000, 1000, 100)),
    ("medians-counted", "min", places, (1000, 500, 50)),
    ("medians-matrix", "min", places, (300, 200, 30)),
    ("medians-flags", "min", places, (300, 200, 30)),
    ("facilities", "min", places, (400, 200, 200, 3000)),
    ("independent-set", "max", exclusions, (45, 21)),
    ("independent-set", "max", exclusions, (60, 26, True)),
    ("vertex-cover", "max", exclusions, (59, 26)),
)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.planted", description=__doc__)
    parser.add_argument("folder", type=Path, help="gets `planted.csv` and the data files")
    folder = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)
    generate = cache(lambda generator, arguments: generator(*arguments))
    with open(folder / "planted.csv", "w", newline="") as file:
        suite = csv.writer(file)
        suite.writerow(["instance", "model", "data", "goal", "best"])
        for model, goal, generator, arguments in INSTANCES:
            data, best = generate(generator, arguments)
            data_file = f"{model}-{arguments[0]}.dzn"
            (folder / data_file).write_text(data)
            model_file = Path(__file__).resolve().with_name(f"{model}.mzn")
            suite.writerow([f"{model}/{arguments[0]}", model_file, data_file, goal, best])


if __name__ == "__main__":
    exit_after(main)
