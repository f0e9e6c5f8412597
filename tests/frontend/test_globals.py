"""Our library and lowering against Gecode on MiniZinc's standard decompositions, over all assignments."""

import json
import os
import re
from functools import cache
from itertools import product

import pytest
from support.batches import flatten_each
from support.commands import call, needs, output_of
from support.enumeration import output_tuples
from support.flattening import flatten
from support.global_calls import CALLS, Draw

from fzncc.frontend import LIBRARY
from fzncc.frontend.reader import read

pytestmark = [needs("minizinc"), needs("fzn-gecode")]

DRAWS = int(os.environ.get("FZNCC_DRAWS", "3"))
"""For each global. Raise it for a long run."""


class Case:
    def __init__(self, name, seed):
        draw = Draw(f"{name} {seed}")
        self.name, self.text, self.slots = name, CALLS[name](draw), draw.slots
        self.own = [i for i, slot in enumerate(self.slots) if len(slot.values) > 1]

    def assignments(self):
        return set(product(*[self.slots[i].values for i in self.own]))

    def for_us(self, number, reified):
        """The last variable is the truth."""

        def term(match):
            slot = self.slots[int(match[1])]
            i = int(match[1]) if slot.repeats is None else slot.repeats
            return f"c{number}[{self.own.index(i) + 1}]" if i in self.own else f"({slot.values[0]})"

        text, truth = re.sub(r"<(\d+)>", term, self.text), f"c{number}[{len(self.own) + 1}]"
        domains = [self.slots[i].values for i in self.own] + [[0, 1]]
        return _part(number, domains, f"{truth} = bool2int({text})" if reified else f"{truth} = 1 /\\ {text}")

    def for_gecode(self, number):
        """With a variable in every slot, MiniZinc seldom finds that a call fails, which would spoil the batch."""
        text = re.sub(r"<(\d+)>", lambda match: f"c{number}[{int(match[1]) + 1}]", self.text)
        return _part(number, [list(range(slot.low, slot.high + 1)) for slot in self.slots], text)

    def gecode_solutions(self, number, part):
        if not part.cells():
            return set()
        items = part.text().splitlines()[:-1]
        for i, slot in enumerate(self.slots, 1):
            rule = f"set_in(c{number}[{i}], {_set(slot.values)})"
            same = slot.repeats is not None and f"int_eq(c{number}[{i}], c{number}[{slot.repeats + 1}])"
            items = [*items, f"constraint {same or rule};"]
        output = output_of(call("fzn-gecode", "-a", "-", input="\n".join([*items, "solve satisfy;"])))
        assert output.endswith(("==========\n", "=====UNSATISFIABLE=====\n"))
        return {tuple(row[i] for i in self.own) for row in map(json.loads, re.findall(r"\[.*\]", output))}


def _set(values):
    return "{" + ", ".join(map(str, values)) + "}"


def _part(number, domains, constraint):
    bounds = "".join(f"constraint c{number}[{i}] in {_set(values)};\n" for i, values in enumerate(domains, 1))
    return f"array[1..{len(domains)}] of var -99..99: c{number} :: add_to_output;\n{bounds}constraint {constraint};"


CASES = dict(enumerate(Case(name, seed) for name in CALLS for seed in range(DRAWS)))


@cache
def _expected():
    standard = flatten_each({number: case.for_gecode(number) for number, case in CASES.items()}, None)
    return {number: case.gecode_solutions(number, standard[number]) for number, case in CASES.items()}


@cache
def _flattened(reified):
    """At the root a call with no solution could make the whole batch fail, so those are only reified."""
    parts = {number: case.for_us(number, reified) for number, case in CASES.items() if reified or _expected()[number]}
    return flatten_each(parts, LIBRARY)


def _solutions(part):
    return output_tuples(read(part.text().encode(), "case"))


@pytest.mark.parametrize("name", CALLS)
def test_a_global_means_what_its_standard_decomposition_does(name):
    for number, case in CASES.items():
        if case.name != name:
            continue
        expected = _expected()[number]
        truths = {(*row, int(row in expected)) for row in case.assignments()}
        assert _solutions(_flattened(True)[number]) == truths, case.for_us(number, True)
        if expected:
            assert {row[:-1] for row in _solutions(_flattened(False)[number])} == expected, case.for_us(number, False)


ON_EMPTY_ARRAYS = {
    "all_different(e)": True,
    "all_different_except_0(e)": True,
    "all_equal(e)": True,
    "nvalue(0, e)": True,
    "among(1, e, {1})": False,
    "count_eq(e, 1, 0)": True,
    "global_cardinality(e, [1], [0])": True,
    "circuit(e)": True,
    "subcircuit(e)": True,
    "inverse(e, e)": True,
    "inverse(e, [1])": False,
    "member(e, 1)": False,
    "increasing(e)": True,
    "lex_less(e, e)": False,
    "lex_lesseq(e, e)": True,
    "value_precede(1, 2, e)": True,
    "seq_precede_chain(e)": True,
    "regular(e, 2, 1, [|2|1|], 1, {1})": True,
    "regular(e, 2, 1, [|2|1|], 1, {2})": False,
    "table([x], array2d(1..0, 1..1, []))": False,
    "cumulative(e, e, e, 0)": True,
    "diffn(e, e, e, e)": True,
    "sliding_sum(1, 1, 2, e)": True,
    "sort(e, e)": True,
}


def test_globals_on_empty_arrays():
    """Several standard decompositions stop with an error here, so the answers are those of the definitions."""
    model = 'include "globals.mzn"; array[1..0] of var 1..2: e; var 1..2: x;'
    model += f"array[1..{len(ON_EMPTY_ARRAYS)}] of var bool: truths :: add_to_output;"
    model += "".join(f"constraint truths[{i}] <-> {text};" for i, text in enumerate(ON_EMPTY_ARRAYS, 1))
    (truths,) = output_tuples(read(flatten(model).encode(), "empty"))
    assert dict(zip(ON_EMPTY_ARRAYS, truths, strict=True)) == ON_EMPTY_ARRAYS
