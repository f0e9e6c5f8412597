"""Finds the cases under `golden/`. The input `NAME.in.EXT` has its expected output beside it, as `NAME.out.EXT`."""

import re
from pathlib import Path

from fzncc.ir.parser import parse_module
from fzncc.ir.printer import FORMAT, VERSION

GOLDEN = Path(__file__).parents[2] / "golden"


def inputs(folder):
    return sorted((GOLDEN / folder).rglob("*.in.*"))


def case_name(path):
    return path.name.partition(".")[0]


def acts(path):
    """The first line of a pass's case is `# acts: WHY` or `# leaves: WHY`."""
    return {"# acts": True, "# leaves": False}[path.read_text().partition(":")[0]]


def module_in(path):
    """The input of a pass's case, which has no version line and need not say `satisfy`."""
    text = path.read_text()
    goal = "" if re.search("^(minimize|maximize|satisfy)", text, re.M) else "satisfy\n"
    return parse_module(f"{FORMAT} {VERSION}\n{text}{goal}")
