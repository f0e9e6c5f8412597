"""A suite is a CSV file with the columns instance, model, data, goal and best. Paths start at its folder."""

import csv
import re
from pathlib import Path
from typing import NamedTuple

from benchmarks.running import MODELS, Failure

COLUMNS = ("instance", "model", "data", "goal", "best")


class Instance(NamedTuple):
    suite: str
    name: str  # problem/instance
    files: list[Path]
    goal: str  # min, max or sat
    best: float | None  # None where no solution is known

    @property
    def problem(self) -> str:
        return self.name.partition("/")[0]

    def quality(self, found: float | None) -> float:
        """Of a solution with this objective, or of none."""
        if found is None or self.best is None:
            return 0.0
        gap = {"min": found - self.best, "max": self.best - found, "sat": 0}[self.goal]
        return 1.0 if gap <= 0 else max(0.0, 1 - gap / max(abs(found), abs(self.best)))


def read_suites(path: Path, only: str = "", own_models: bool = False) -> list[Instance]:
    """One suite, or all in a folder. With `own_models`, a model of the same name in `models/` stands in."""
    instances = []
    for suite in sorted(path.glob("*.csv")) if path.is_dir() else [path] * path.exists():
        with suite.open(newline="") as file:
            table = csv.DictReader(file)
            for row in table if set(COLUMNS).issubset(table.fieldnames or ()) else ():
                files = [suite.parent / row[column] for column in ("model", "data") if row[column]]
                if (own_models or not files[0].exists()) and (MODELS / files[0].name).exists():
                    files[0] = MODELS / files[0].name
                best = float(row["best"]) if row["best"] else None
                instances.append(Instance(suite.stem, row["instance"], files, row["goal"], best))
    if not instances:
        raise Failure(f"no instance in {path}: a suite is a CSV file with the columns {', '.join(COLUMNS)}")
    instances = [instance for instance in instances if re.search(only, instance.name)]
    if not instances:
        raise Failure(f"no instance in {path} matches {only}")
    for instance in instances:
        if missing := [file for file in instance.files if not file.is_file()]:
            raise Failure(f"{instance.name} needs {missing[0]}")
    return instances
