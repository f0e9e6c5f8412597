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
from sweep.signatures import signatures

from fzncc import Verdict, compile_text
from fzncc.frontend import LIBRARY

MOST_ASSIGNMENTS = 130  # that are compared for a call; its other variables keep the values of one solution
BATCH = 60  # calls in one run of MiniZinc, whose start costs as much as flattening them
ITERATIONS = 2_000_000  # far more than any case needs, so that a search that is stuck ends
LARGEST_FLATZINC = 100_000  # bytes, where no call needs half of it
REFUSED = "refused"  # by MiniZinc, with the standard library too
# Gecode orders sets otherwise than MiniZinc's specification does, so MiniZinc is to replace them.
ORDERS_SETS = re.compile(r"(lex\w*|\w*creasing)\(.*var set")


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
        ]
        for signature in signatures(version)
        if is_supported(signature)
    }


def faults_of(cases):
    """Gives each case, with what is wrong, or `REFUSED`, or None. The cases of one call must stand together."""
    for version, same in groupby(cases, key=lambda case: case.version):
        by_call = {call: list(own) for call, own in groupby(same, key=lambda case: case.call)}
        calls = list(by_call)
        for start in range(0, len(calls), BATCH):
            yield from _faults_in_batch({call: by_call[call] for call in calls[start : start + BATCH]}, version)


def _faults_in_batch(by_call, version):
    compared = {number: call for number, call in enumerate(by_call) if call.domains is not Domains.WIDE}
    standard = {}
    for prelude in {_standard_prelude(call) for call in compared.values()}:
        chosen = {number: call for number, call in compared.items() if _standard_prelude(call) == prelude}
        models = {number: call.model(f"c{number}", bounded=True) for number, call in chosen.items()}
        standard |= flatten_each(models, None, version, prelude=prelude)
    cases, ours = [case for own in by_call.values() for case in own], {}
    for as_json in (False, True):
        chosen = {number: case for number, case in enumerate(cases) if case.as_json == as_json}
        models = {number: case.call.model(f"c{number}", case.reified) for number, case in chosen.items()}
        parts = flatten_each(models, LIBRARY, version, as_json, PRELUDE)
        ours |= {chosen[number]: part for number, part in parts.items()}
    for number, own in enumerate(by_call.values()):
        for case in own:
            try:
                yield case, _check(case, ours[case], standard.get(number))
            except Exception as error:  # a refusal or a crash is one more finding
                yield case, f"{type(error).__name__}: {error}"


def _check(case, part, standard):
    if not _is_usable(part) and not _is_usable(_with_standard_library(case, bounded=False)):
        return REFUSED
    part = _flattened(part, "our library")
    if case.call.domains in (Domains.UNBOUNDED, Domains.WIDE):
        _solve_on_whole_domains(case, part)
    if _is_usable(standard):
        _compare(case, part, _reference(case.call, standard))
    return None


def _standard_prelude(call):
    return 'include "nosets.mzn";\n' * bool(ORDERS_SETS.match(str(call))) + PRELUDE


def _with_standard_library(case, bounded):
    model = {0: case.call.model("c0", case.reified, bounded)}
    return flatten_each(model, None, case.version, prelude=_standard_prelude(case.call))[0]


def _is_usable(part):
    return part is not None and not isinstance(part, FlatteningError) and bool(part.cells())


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
    assert found or "strictly" in str(call), "the call has no solution, so it needs a rule in arguments.py"
    solution = min(found) if found else [codes[0] for codes in allowed]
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
    if found != expected and case.reified:  # some functions of the library state their conditions at the root
        standard = _with_standard_library(case, bounded=True)
        expected = _gecode(standard.text(reference.allowed), "-a") if _is_usable(standard) else expected
    assert found <= expected, f"{min(found - expected)} is no solution"
    assert found == expected, f"the solution {min(expected - found)} is missing"
    is_complete = result.verdict in (Verdict.ALL_SOLUTIONS, Verdict.UNSATISFIABLE)
    assert is_complete or case.call.domains is Domains.UNBOUNDED, f"the verdict is {result.verdict.value}"


def _solve_on_whole_domains(case, part):
    """In a comparison, the passes see only the allowed values."""
    text = part.text()
    is_an_operator = case.call.signature.name in ("max", "min")  # no solver's library can replace those
    assert is_an_operator or "infinity" not in text, "the FlatZinc has `infinity`"
    assert len(text) < LARGEST_FLATZINC, f"the FlatZinc has {len(text)} bytes"
    result = compile_text(text).solve(None, iterations=ITERATIONS)
    assert result.verdict is Verdict.SATISFIED, f"on the whole domains, the verdict is {result.verdict.value}"
