"""Solves each case, and compares its solutions with those that Gecode finds for the standard decomposition."""

import json
import re
from functools import cache
from itertools import groupby, product
from math import prod
from random import Random
from typing import NamedTuple

from support.batches import flatten_each
from support.commands import call as run
from support.commands import output_of
from support.flattening import LATEST, FlatteningError
from sweep.calls import PRELUDE, Call, Domains, domains_for, is_supported
from sweep.refusals import is_refused
from sweep.signatures import signatures

from fzncc import Verdict, compile_text
from fzncc.frontend import LIBRARY

MOST_ASSIGNMENTS = 130  # that are compared for a call; its other variables keep the values of one solution
BATCH = 60  # calls in one run of MiniZinc, whose start costs as much as flattening them
ITERATIONS = 20_000  # far more than any case needs, so that a search that is stuck ends
LARGEST_FLATZINC = 100_000  # bytes, where no call needs half of it


class Case(NamedTuple):
    call: Call
    version: str
    as_json: bool
    reified: bool

    def __str__(self):
        context = "reified" if self.reified else "root"
        return f"{self.call}, {context}, {self.version} {'json' if self.as_json else 'text'}"


class Reference(NamedTuple):
    """Some codes for each variable, and the solutions among them."""

    allowed: list[tuple[int, ...]]
    solutions: set[tuple[int, ...]]


@cache
def cases_by_signature(version):
    formats = (False, True) if version == LATEST else (False,)
    return {
        signature: [
            Case(call, version, as_json, reified)
            for call in [Call(signature, domains) for domains in domains_for(signature)]
            for as_json, reified in product(formats, (False, True))
            if not is_refused(call, version, reified)
        ]
        for signature in signatures(version)
        if is_supported(signature)
    }


def faults_of(cases):
    """Gives each case, with what is wrong or None. The cases of one call must stand together."""
    for version, same in groupby(cases, key=lambda case: case.version):
        by_call = {call: list(own) for call, own in groupby(same, key=lambda case: case.call)}
        calls = list(by_call)
        for start in range(0, len(calls), BATCH):
            yield from _faults_in_batch({call: by_call[call] for call in calls[start : start + BATCH]}, version)


def _faults_in_batch(by_call, version):
    compared = {number: call for number, call in enumerate(by_call) if call.domains is not Domains.WIDE}
    models = {number: call.model(f"c{number}", bounded=True) for number, call in compared.items()}
    standard = flatten_each(models, None, version, prelude=PRELUDE)
    cases, ours = [case for own in by_call.values() for case in own], {}
    for as_json in (False, True):
        chosen = {number: case for number, case in enumerate(cases) if case.as_json == as_json}
        models = {number: case.call.model(f"c{number}", case.reified) for number, case in chosen.items()}
        parts = flatten_each(models, LIBRARY, version, as_json, PRELUDE)
        ours |= {chosen[number]: part for number, part in parts.items()}
    for number, (call, own) in enumerate(by_call.items()):
        reference = None
        for case in own:
            try:
                part = _flattened(ours[case], "our library")
                if number in compared:
                    reference = reference or _reference(call, _flattened(standard[number], "the standard library"))
                    _compare(case, part, reference)
                if call.domains in (Domains.UNBOUNDED, Domains.WIDE):
                    _solve_on_whole_domains(part)
                yield case, None
            except Exception as error:  # a refusal or a crash is one more finding
                yield case, f"{type(error).__name__}: {error}"


def _flattened(part, library):
    assert not isinstance(part, FlatteningError), f"MiniZinc fails with {library}: {part}"
    assert part.cells(), f"MiniZinc finds no solution with {library}"
    return part


def _reference(call, part):
    """Frees some variables around a random solution."""
    random = Random(str(call))
    allowed = [variable.codes for variable in call.variables]
    search = f":: int_search({part.array}, random, indomain_random, complete)"
    found = _gecode(part.text(allowed, search), "-r", random.randrange(1000))
    assert found, "the call has no solution, so it needs a rule in arguments.py"
    (solution,) = found
    for place in random.sample(range(len(allowed)), len(allowed)):
        if prod(map(len, allowed)) > MOST_ASSIGNMENTS:
            allowed[place] = (solution[place],)
    return Reference(allowed, _gecode(part.text(allowed), "-a"))


def _gecode(text, *flags):
    output = output_of(run("fzn-gecode", *flags, "-", input=text))
    return {tuple(json.loads(row)) for row in re.findall(r"\[.*\]", output)}


def _compare(case, part, reference):
    expected = reference.solutions
    if case.reified:
        expected = {(*row, int(row in expected)) for row in product(*reference.allowed)}
    found = set()
    result = compile_text(part.text(reference.allowed)).solve(
        None,
        solutions=None,
        iterations=ITERATIONS,
        on_solution=lambda solution: found.add(tuple(solution.values[part.array])),
    )
    assert found <= expected, f"{min(found - expected)} is no solution"
    assert found == expected, f"the solution {min(expected - found)} is missing"
    is_complete = result.verdict is Verdict.ALL_SOLUTIONS
    assert is_complete or case.call.domains is Domains.UNBOUNDED, f"the verdict is {result.verdict.value}"


def _solve_on_whole_domains(part):
    """In a comparison, the passes see only the allowed values."""
    text = part.text()
    assert "infinity" not in text, "the FlatZinc has `infinity`"
    assert len(text) < LARGEST_FLATZINC, f"the FlatZinc has {len(text)} bytes"
    result = compile_text(text).solve(None, iterations=ITERATIONS)
    assert result.verdict is Verdict.SATISFIED, f"on the whole domains, the verdict is {result.verdict.value}"
