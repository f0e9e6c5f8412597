"""Solves a model exactly, with the recognising passes and without them, and says what they found in it."""

import re
from collections import Counter
from contextlib import ExitStack
from functools import cache
from random import Random
from unittest.mock import patch

from spellings.data import DATA
from spellings.rewrites import FAMILIES, rewrite
from support.commands import ROOT
from support.flattening import flatten

from fzncc.compiler import FRONTEND, compile_source
from fzncc.ir.errors import InputError
from fzncc.ir.module import Preserves
from fzncc.ir.statement import Role
from fzncc.ir.verify import verify
from fzncc.passes.pipeline import PASSES, REPEATED
from fzncc.runtime.search import Search
from fzncc.runtime.settings import Settings
from fzncc.source import Source

SPELLINGS = ROOT / "benchmarks" / "spellings"
MODELS = sorted(f"{path.parent.name}/{path.stem}" for path in SPELLINGS.glob("*/*.mzn") if path.stem != "problem")
LATE_RECOGNISERS = ("walk-routes", "gather-loads", "drop-symmetry", "detect-routes", "detect-sequences")
MOST_POLLS = 400  # of a search that is to be complete; past that, nothing is compared
MOST_SOLUTIONS = 400
UNDECIDED = "undecided"


@cache
def spelled(name, seed):
    problem = name.partition("/")[0]
    model = (SPELLINGS / f"{name}.mzn").read_text() + DATA[problem](Random(seed))
    return flatten(model, flags=("-I", SPELLINGS / problem))


@cache
def rewritten(family, data_seed, spelling_seed):
    return flatten(rewrite(family, data_seed, spelling_seed))


def compiled(text, all_solutions=False, recognises=True):
    with ExitStack() as patches:
        for each in () if recognises else [*REPEATED, *[each for each in PASSES if each.name in LATE_RECOGNISERS]]:
            patches.enter_context(patch.object(each.file, "run", lambda module: None))
        source = Source(text.encode(), "model.fzn")
        return compile_source(source, all_solutions, lambda stage, module: stage == FRONTEND or verify(module))


def shape(problem):
    """The structures, the constraints that moves keep true, and the kinds of the others."""
    kinds = Counter((each.role, each.op.name) for each in problem.module.statements)
    return {role: {name for own, name in kinds if own is role} for role in (Role.STRUCTURE, Role.IMPLICIT, Role.SOFT)}


def solutions_of(problem, all_solutions=False, strategy="repair", polls=MOST_POLLS):
    """The outputs and the objective of each solution that a search finds, and whether it was complete."""
    found, is_complete, checker, original = [], True, problem.checker(), problem.original
    if problem.lowered is not None:
        search, left = (
            Search(problem.lowered.program, Settings(strategy, all_solutions=all_solutions)),
            iter(range(polls)),
        )

        def poll():
            found.extend(each.tolist() for each in search.take_solutions())
            return next(left, None) is None or len(found) > MOST_SOLUTIONS

        is_complete = search.run(poll) and problem.module.preserves >= Preserves.OPTIMUM
        poll()
    elif problem.module.contradiction is None and not (problem.module.statements and checker.fault([])):
        found = [[]]
    rows = set()
    for decisions in found:
        assert (fault := checker.fault(decisions)) is None, fault
        terms = [term for output in original.outputs for term in output.terms] + [original.objective]
        rows.add(tuple(checker.values.get(term, term) for term in terms))
    return rows, is_complete


def optimum(problem):
    rows, is_complete = solutions_of(problem)
    return min((row[-1] for row in rows), default=None) if is_complete else UNDECIDED


def damaged(text, random):
    """With a constraint less, a number changed, or one variable in another's place: a near miss of a pattern."""
    lines = text.splitlines()
    for _ in range(random.choice([1, 1, 2, 3])):
        luck = random.random()
        kinds = ("constraint", "array", "var") if 0.3 <= luck < 0.8 else ("constraint",)
        shapes = {}  # each kind of line has the same chance, however many there are of it
        for number, line in enumerate(lines):
            if line.startswith(kinds) and "output_array" not in line:
                shapes.setdefault(re.sub(r"-?\d+", "", line), []).append(number)
        number = random.choice(random.choice(list(shapes.values()) or [[0]]))
        if luck < 0.3:
            lines[number] = ""
            continue
        head, equals, tail = (
            lines[number].partition("=") if lines[number].startswith("array") else ("", "", lines[number])
        )
        found = list(re.finditer(r"(?<![\w-])-?\d+" if luck < 0.8 else r"X_INTRODUCED_\d+_", tail))
        if found:
            old = random.choice(found)
            near = int(re.search(r"-?\d+", old[0])[0]) + random.choice([-1, 1])
            new = str(near) if luck < 0.8 else f"X_INTRODUCED_{near}_"
            lines[number] = head + equals + tail[: old.start()] + new + tail[old.end() :]
    return "\n".join(lines)


def with_a_side_constraint(text, random):
    """One more rule on two of the model's own integers, mostly of one array, as in `time[3] = time[5]`."""
    arrays = re.findall(r"^array .* of var int: (?!X_INTRODUCED)\w+.*= \[(.*)\];", text, flags=re.M)
    arrays = [cells for each in arrays if len(cells := re.findall(r"[A-Za-z]\w*", each)) > 1]
    if not arrays:
        return text
    one, other = random.sample(random.choice(arrays), 2)
    other = other if random.random() < 0.8 else random.choice(random.choice(arrays))
    relation, gap = random.choice(["eq", "eq", "le", "ne"]), random.choice([0, 0, 0, -2, 1, 3])
    return text.replace("\nsolve ", f"\nconstraint int_lin_{relation}([1, -1], [{one}, {other}], {gap});\nsolve ")


def near_miss(seed):
    """Many seeds damage the same model, since flattening costs more than all the rest."""
    group = Random(seed // 25)
    if group.random() < 0.6:
        text = spelled(group.choice(MODELS), group.randrange(1000))
    else:
        text = rewritten(group.choice(list(FAMILIES)), group.randrange(1000), group.randrange(10**6))
    change = with_a_side_constraint if seed % 3 == 2 else damaged
    text = change(text, Random(seed)) if seed % 25 else text
    return re.sub(r"^solve.*", "solve satisfy;", text, flags=re.M) if seed % 8 == 7 else text


def check_seed(seed):
    """The passes must not change the optimum, nor the solutions where all are wanted. Returns what was compared."""
    text = near_miss(seed)
    enumerates = text.rstrip().endswith("solve satisfy;")
    try:
        plain = compiled(text, enumerates, recognises=False)
    except InputError:
        return "refused"
    recognised = compiled(text, enumerates)
    solutions_of(recognised, enumerates, "default", polls=3)  # the specialists must do no harm either
    if enumerates:
        (expected, is_all), (found, is_complete) = solutions_of(plain, True), solutions_of(recognised, True)
        assert found <= expected or not is_all, f"seed {seed} lets in {found - expected}"
        assert expected <= found or not is_complete, f"seed {seed} loses {expected - found}"
        return "all solutions" if is_all or is_complete else UNDECIDED
    expected, found = optimum(plain), optimum(recognised)
    if UNDECIDED in (expected, found):
        return UNDECIDED
    assert found == expected, f"seed {seed} has the optimum {expected}, and not {found}"
    return "unsatisfiable" if found is None else "optimal"
