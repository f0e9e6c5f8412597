"""The grammar defines the language. The scanner may only agree with it, or leave an item to it."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.mutations import mutations
from support.samples import ARRAYS, SCALARS, SETS

from fzncc.frontend.grammar import parse
from fzncc.frontend.items import Prototype
from fzncc.frontend.scanner import Scanner

names = st.sampled_from(["x", "X_INTRODUCED_7_", "_a1", "variable", "int_le", "true"])
integers = st.integers(-99, 99).map(str)
ranges = st.builds("{}..{}".format, integers, integers)


def listed(cells, opener, closer, least=0):
    parts = st.tuples(st.sampled_from([",", ", "]), st.lists(cells, min_size=least, max_size=3))
    return parts.map(lambda drawn: opener + drawn[0].join(drawn[1]) + closer)


sets = listed(integers, "{", "}")
floats = st.sampled_from(["1.5", "-0.25e-3", "1e+06", "0.0..1.5", "{0.5, 2.0}"])
atoms = names | integers | ranges | sets | floats | st.just("q[2]")
expressions = st.recursive(
    atoms | st.sampled_from(['"a;b"', r'"\"%"']),
    lambda inner: listed(inner, "[", "]") | st.builds(str.__add__, names, listed(inner, "(", ")")),
    max_leaves=5,
)
annotations = st.lists(st.builds(str.__add__, st.sampled_from(["::", " :: "]), expressions), max_size=2).map("".join)
values = atoms | listed(atoms, "[", "]")
items = st.one_of(
    st.builds("constraint {}{}{};".format, names, listed(values, "(", ")"), annotations),
    st.builds(
        "{}{}: {}{}{};".format,
        st.sampled_from(["", "var ", "var set of ", "array [1..3] of ", "array [1..0] of var "]),
        st.sampled_from(["int", "bool"]) | ranges | sets,
        names,
        annotations,
        st.just("") | values.map(" = {}".format),
    ),
    st.builds("solve {} {};".format, annotations, st.just("satisfy") | names.map("minimize {}".format)),
)


def scan(text):
    scanner = Scanner(text)
    assert scanner.advance()
    item = scanner.scan()
    assert (scanner.line, scanner.source(), scanner.advance()) == (1, text, False)
    return item


@given(items)
@settings(max_examples=150, deadline=None)
def test_the_scanner_takes_what_minizinc_writes_as_the_grammar_does(text):
    assert scan(text) == parse(text, 1)


def test_on_damaged_files_the_scanner_takes_only_what_the_grammar_takes():
    taken = left = 0
    for text in mutations([SCALARS, ARRAYS, SETS], 400):
        scanner, position = Scanner(text), 0
        while scanner.advance():
            item = scanner.scan()
            position = text.index(scanner.source(), position)
            assert scanner.line == 1 + text.count("\n", 0, position), text
            position += len(scanner.source())
            assert item is None or item == parse(scanner.source(), scanner.line), text
            taken, left = taken + (item is not None), left + (item is None)
    assert taken > left > 100


@pytest.mark.parametrize("text", ["var int: 'a b';", "int: n = 0x1F;", "var 1 .. 3: x;", "constraint f(1,);", "var é"])
def test_the_scanner_leaves_rare_shapes_to_the_grammar(text):
    assert scan(text) is None


def test_the_parameters_of_a_predicate_may_have_annotations():
    text = "predicate fzn_lex_less_int(array [int] of var int: x ::promise_ctx_antitone,var int: y :: a :: b);"
    assert scan(text) == parse(text, 1) == Prototype("fzn_lex_less_int")
    assert parse("predicate p(var 1..3: x :: f(1)) :: g;", 1) == Prototype("p")
