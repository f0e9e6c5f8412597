"""Print, parse and print again gives the same text."""

import re
from dataclasses import fields
from math import inf

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.commands import ROOT
from support.samples import ARRAYS, SAMPLES

from fzncc.frontend.reader import read
from fzncc.ir.assembler import Assembler
from fzncc.ir.domain import BOOLEANS, INTEGERS, Domain
from fzncc.ir.module import FloatObjective, Module, Preserves, Remark
from fzncc.ir.operation import OPERATIONS, Kind
from fzncc.ir.parser import is_ir, parse_module
from fzncc.ir.printer import print_module
from fzncc.ir.reals import float_variable
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Sum, Type, Var
from fzncc.passes.pipeline import run_passes


@pytest.mark.parametrize("name", SAMPLES)
def test_every_stage_is_read_back(name):
    def check(_, module):
        text = print_module(module)
        assert is_ir(f"# a comment\n\n{text}")
        assert print_module(parse_module(text)) == text

    module = read(SAMPLES[name].encode(), "")
    check("frontend", module)
    run_passes(module, after=check)


def test_every_field_of_a_module_is_read_back():
    module = run_passes(read(ARRAYS.replace("[0,2],counts", "[0,1],counts").encode(), ""))
    spare = module.fresh("'an odd; name'", Type.INT, INTEGERS)
    module.annotated, module.searched, module.start = [spare], [spare], {spare: -4}
    module.recovers.append(Statement(OPERATIONS["abs"], (spare,), (Var("size", Type.INT, INTEGERS),), Role.RECOVER))
    module.remarks.append(Remark(3, 'left "as it was" # é\n'))
    module.preserves, module.contradiction = Preserves.OPTIMUM, "none"
    module.float_objective = FloatObjective(spare, 0.05, 1e-9)
    parsed = parse_module(print_module(module))
    for field in [each for each in fields(Module) if each.init]:
        before, after = getattr(module, field.name), getattr(parsed, field.name)
        assert before != getattr(Module(), field.name), f"this test does not set {field.name}"
        if isinstance(before, dict):
            before, after = sorted(map(repr, before.items())), sorted(map(repr, after.items()))
        elif field.name == "variables":
            before, after = ([(v.name, v.type, v.domain, v.introduced) for v in side] for side in (before, after))
            before, after = set(before), set(after)
        assert before == after or repr(before) == repr(after), field.name


X, B, S = Var("x[1]", Type.INT, INTEGERS), Var("b.2", Type.BOOL, BOOLEANS), Var("'s t'", Type.SET, Domain.of([1, 3]))
F = float_variable("f", (-0.5, inf))
floats = st.floats(allow_nan=False, allow_infinity=False)
integers = st.integers(-3, 3) | st.just(-(2**70))
terms = integers | st.sampled_from([X, B])
sets = st.lists(st.integers(-3, 3), max_size=4).map(Domain.of)


def tuples(cells, longest=3):
    return st.lists(cells, max_size=longest).map(tuple)


ARGUMENTS = {
    Kind.TERM: terms,
    Kind.TERMS: tuples(terms),
    Kind.SUM: st.builds(Sum.of, st.lists(st.tuples(integers, terms), max_size=3)),
    Kind.LITERALS: st.builds(Literals, *[tuples(st.sampled_from([0, 1, B]))] * 2),
    Kind.SET_TERM: sets | st.just(S),
    Kind.SET_TERMS: tuples(sets | st.just(S)),
    Kind.INT: integers,
    Kind.INTS: tuples(integers) | st.just(tuple(range(-20, 20))),
    Kind.SET: sets,
    Kind.FLOAT_TERM: floats | st.sampled_from([F, X]),
    Kind.FLOAT_TERMS: tuples(floats | st.sampled_from([F, X])),
    Kind.FLOAT: floats,
    Kind.FLOATS: tuples(floats) | st.just(tuple(k / 4 for k in range(-20, 20))),
}


@pytest.mark.parametrize("name", sorted(OPERATIONS))
@given(data=st.data())
@settings(max_examples=5, deadline=None)
def test_any_arguments_of_any_operation_are_read_back(name, data):
    """Without the verifier, since random arguments seldom fit each other."""
    op = OPERATIONS[name]
    args = tuple(data.draw(ARGUMENTS[kind]) for kind in op.kinds)
    results = data.draw(tuples(terms) if op.many_results else st.tuples(terms | sets))
    statement = Statement(op, args, results, line=7)
    assembler = Assembler()
    for line in print_module(Module([X, B, S, F], [statement])).splitlines()[1:]:
        assembler.add(line, 1)
    assert repr(assembler.finish().statements) == repr([statement])


def test_the_manual_shows_valid_text_and_names_every_operation():
    manual = (ROOT / "docs" / "ir.md").read_text()
    examples = re.findall(r"```fzncc-ir\n(.*?)```", manual, re.S)
    assert examples and [print_module(parse_module(example)) for example in examples] == examples
    families = {name: name.removeprefix("float_").removeprefix("rounded_") for name in OPERATIONS}
    assert [name for name, stem in families.items() if not re.search(rf"[` ]({name}|{stem})[` ]", manual)] == []
