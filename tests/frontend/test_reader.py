import codecs
import gc

import pytest
from support.enumeration import output_tuples
from support.golden import case_name, inputs
from support.samples import SAMPLES

from fzncc.frontend import encoding
from fzncc.frontend.reader import read
from fzncc.ir.errors import InputError
from fzncc.ir.printer import print_module


def lowered(text):
    return print_module(read(text if isinstance(text, bytes) else text.encode(), "in.fzn"))


def refusal(text):
    with pytest.raises(InputError) as raised:
        lowered(text)
    return str(raised.value)


@pytest.mark.parametrize("path", inputs("frontend/reader"), ids=case_name)
def test_lowering(path, golden):
    golden(path, ".out.ir", lowered(path.read_text()))


SAVED_AS = {
    "utf-8 with a mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16 with a mark": lambda text: text.encode("utf-16"),
    "utf-16-le": lambda text: text.encode("utf-16-le"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
}


@pytest.mark.parametrize("name", ["scalars", "json"])
@pytest.mark.parametrize("way", SAVED_AS)
def test_how_a_file_was_saved_changes_nothing(name, way):
    assert lowered(SAVED_AS[way](SAMPLES[name])) == lowered(SAMPLES[name])


def test_latin_1_in_a_comment_changes_nothing():
    assert lowered(SAMPLES["scalars"].replace("Domains", "Domäner").encode("latin-1")) == lowered(SAMPLES["scalars"])


def test_layout_changes_nothing():
    loose = "var\t1 .. 3 : x::output_var ; constraint int_lin_le ( [ +2 , ] , [ x ] , 0o7 ) ; solve satisfy ; % ;"
    assert lowered(loose) == lowered("var 1..3: x :: output_var;constraint int_lin_le([2],[x],7);solve satisfy;")


X = "var 1..3: x;\n"
REFUSALS = {
    "": "1: the file ends with no solve item",
    X + "constraint int_le(x,": "2: syntax error: unexpected end of file",
    X + "constraint int_le(x,\n\n2 3);": "4: syntax error: unexpected '3'",
    X + 'solve :: a("b) satisfy;': "2: syntax error: a quote is not closed",
    X + "var 1..2: var;": "2: syntax error: unexpected 'var'",
    X + X: "2: x is declared twice",
    X + "solve satisfy;\nsolve satisfy;": "3: there is a second solve item",
    X + "solve minimize y;": "2: unknown name y",
    X + "constraint shuffle(x);": "2: unknown predicate shuffle",
    X + "constraint int_le(x);": "2: int_le takes 2 arguments, not 1",
    X + "constraint bool_not(x, true);": "2: bool_not: expected var bool, found x of type var int",
    X + "constraint int_lin_le([x], [x], 1);": "2: int_lin_le: expected int, found x of type var int",
    X + "constraint int_lin_le([1], [[x]], 1);": "2: int_lin_le: expected array of var int, found an array that holds",
    X + "constraint int_lin_le([1, 2], [x], 1);": "2: int_lin_le: lengths differ: 2 coefficients, 1 variables",
    X + "constraint fzn_cumulative([x], [1], [], 1);": "2: fzn_cumulative: lengths differ",
    X + "constraint fzncc_table_int([x, x], [1, 2, 3]);": "2: fzncc_table_int: 3 values do not make rows of 2",
    X + "constraint fzncc_regular_reif([x], 1, 1, [2], 1, 1..1, true);": "2: fzncc_regular_reif: state 2 is outside",
    X + "constraint fzn_bin_packing(1, [x], [-1]);": "2: fzn_bin_packing: the weight -1 is negative",
    X + "constraint int_le(x, 1.5);": "2: int_le: expected var int, found 1.5",
    X + "int: n;": "2: the parameter n has no value",
    X + "array [1..2] of int: a = [1];": "2: a is declared with 2 elements, and given 1",
    X + "array [0..1] of int: a = [1, 2];": "2: the index set of a must be 1..n",
    X + "array [1..1] of int: a = [1]; solve minimize a[2];": "2: the index of a[2] is outside 1..1",
    X + "array [1..1] of var int: a :: output_array([1..2]) = [x];": "2: the index sets in output_array do not fit",
    X + "solve :: fzncc_strategy(3) satisfy;": "2: fzncc_strategy takes a string",
    X + "int: n = 9223372036854775808;": "2: the integer 9223372036854775808 is outside the limit",
    X + "array [1..9000000000] of var int: a;": "2: a has no initialiser, and more than 1000000 elements",
    '{"variables": {\n"x": {"type": "int"},\n': "2: invalid JSON: unexpected end of file",
    '{"variables": {\n"x": {"type": "real"}}}': "2: ",
    '{"variables": {\n"x": {"type": "int", "domain": [1, 3]}}}': "2: a set must be an array of [low, high] pairs",
    '{"variables": {"x": {"type": "int"},\n"x": {"type": "int"}}}': "2: x is declared twice",
    '{"variables": []}': '1: "variables" must be an object',
    '{"constraints": [\n\n{"id": "int_le", "args": ["x", 1]}]}': "3: int_le: unknown name x",
    '{"constraints": [\n{"args": []}]}': '2: "id" must be a string',
    '{"output": [\n"x"]}': "2: unknown name x in the output",
    '{\n"solve": {"method": "minimize"}}': "2: there is no objective to minimize",
}


@pytest.mark.parametrize("text", REFUSALS)
def test_bad_input_gets_its_line_and_cause(text):
    assert refusal(text).startswith(f"in.fzn:{REFUSALS[text]}")


def test_a_model_is_told_from_flatzinc():
    assert "looks like a MiniZinc model" in refusal('include "globals.mzn";\nvar 1..3: x;')


def test_a_file_past_the_size_limit_is_refused(monkeypatch):
    monkeypatch.setattr(encoding, "MAX_BYTES", 2**20)
    assert refusal(" " * (2**20 + 1)) == "in.fzn: the file is larger than the limit of 1 MiB"


def test_extreme_lengths_and_depths_end_in_a_result_or_a_message():
    deep = "[" * 20_000 + "]" * 20_000
    assert "satisfy" in lowered(f"solve :: a({deep}) satisfy;")
    assert "nested too deeply" in refusal(f'{{"solve": {{"method": "satisfy", "ann": {deep}}}}}')
    assert "outside the limit" in refusal(f"int: n = {'9' * 100_000};")
    assert "too many digits" in refusal(f'{{"version": {"9" * 100_000}}}')
    assert "no solve item" in refusal("\n" * 200_000)


@pytest.mark.parametrize(
    "items",
    ["var 1..0: x;", "var 1..3: x = 4;", "array [1..1] of var 1..3: a = [4];", "var set of 1..2: s = 2..3;"],
)
def test_a_declaration_that_cannot_hold_leaves_no_solution(items):
    assert output_tuples(read(f"{items} solve satisfy;".encode(), "")) == set()


def test_the_collector_runs_again_after_an_error():
    refusal("var")
    assert gc.isenabled()
