"""IR text that release 0.1.0 wrote still opens, whole. These tests and their files pin it: never regenerate them.

A file has the release's answer, and then the dumps of one model. A `#### after STAGE` line with no text below it
stands for the dump before it, with that stage added to the `passes` line. To save time, each model tries
another sample of these repeats; `FZNCC_ALL_DUMPS=1` tries them all.
"""

import os
import re
from functools import cache
from pathlib import Path

import pytest

import fzncc
from fzncc import Verdict

STORED = Path(__file__).parents[2] / "golden/release/0.1.0"
MODELS = sorted(path.stem for path in STORED.glob("*.dumps"))
PASSES = (STORED / "passes.txt").read_text().split()
OPERATIONS = (STORED / "operations.txt").read_text().split()
ROLES = ["soft", "def", "guard", "implicit", "implied", "structure", "recover"]
NOTES = ["output", "annotated", "searched", "start", "option", "source", "remark", "contradiction"]
OTHER_LINES = ["fzncc-ir", "preserves", "passes", "table", "var", "satisfy", "minimize", "maximize"]
QUOTED = r'"(?:[^"\\]|\\.)*"'
ITERATIONS = 200_000
STRIDE = 1 if os.environ.get("FZNCC_ALL_DUMPS") else len(MODELS)


@cache
def stored(model):
    """The answer, and the dump after each stage."""
    head, *parts = re.split(r"^#### after (\S+)\n", (STORED / f"{model}.dumps").read_text(), flags=re.MULTILINE)
    dumps, text = {}, ""
    for stage, written in zip(parts[::2], parts[1::2], strict=True):
        text = dumps[stage] = written or with_pass(text, stage)
    return re.search(r"^# answer: (.*)", head, re.MULTILINE)[1], dumps


def with_pass(text, name):
    lines = text.split("\n")
    if lines[2].startswith("passes "):
        lines[2] += f", {name}"
    else:
        lines.insert(2, f"passes {name}")
    return "\n".join(lines)


def to_try(model):
    """Every dump that is written out, and this model's share of the repeats."""
    before = None
    for position, (stage, text) in enumerate(stored(model)[1].items(), MODELS.index(model)):
        if before is None or text != with_pass(before, stage) or position % STRIDE == 0:
            yield stage, text
        before = text


def notes(text):
    """The names, numbers and strings of each line that is no statement, free of punctuation."""
    lines = [line for line in text.splitlines() if line.partition(" ")[0] in NOTES]
    return {tuple(re.findall(rf"{QUOTED}|-?\w+", line)) for line in lines}


def solve(problem, answer):
    """To a proof, or until the optimum is reached."""
    found = []
    return problem.solve(
        None,
        iterations=ITERATIONS,
        on_solution=lambda solution: found.append(f"optimum {solution.objective}"),
        should_stop=lambda: answer in found,
    )


@pytest.mark.parametrize("model", MODELS)
def test_dumps_open_whole_and_give_the_answer(model):
    answer = stored(model)[0]
    for stage, text in to_try(model):
        problem = fzncc.compile_text(text, f"{model} after {stage}")

        reopened = problem.ir("frontend").replace(" tentative\n", "\n")  # format 2 adds that mark
        assert notes(text) <= notes(reopened), stage
        assert set(re.findall(QUOTED, text)) <= set(re.findall(QUOTED, reopened)), stage  # labels too

        result = solve(problem, answer)
        if answer == "unsatisfiable":
            assert result.verdict is Verdict.UNSATISFIABLE, stage
            continue
        objective = result.solution.objective
        assert answer == ("satisfied" if objective is None else f"optimum {objective}"), stage
        assert list(result.solution.values) == re.findall(r"^output (\w+)", text, re.MULTILINE), stage


def test_the_dumps_cover_the_release():
    texts = [text for model in MODELS for text in stored(model)[1].values()]
    lines = {re.sub(QUOTED, "", line) for text in texts for line in text.splitlines()}
    statement = re.compile(rf"(?:{'|'.join(ROLES)}) (?:.*? = )?(?:\S+ (?=in ))?(\w+)")
    assert {match[1] for match in map(statement.match, lines) if match} == set(OPERATIONS)
    assert {line.partition(" ")[0] for line in lines} == {*ROLES, *NOTES, *OTHER_LINES}
    assert {stage for model in MODELS for stage in stored(model)[1]} == {"frontend", *PASSES}
    assert (len(OPERATIONS), len(PASSES)) == (56, 34)
