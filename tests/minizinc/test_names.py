"""The model's names, shapes and index sets reach the API and `explain` under each MiniZinc."""

import re

import pytest
from support.commands import fzncc as command
from support.commands import output_of
from support.flattening import VERSIONS, use_minizinc

import fzncc

pytestmark = pytest.mark.parametrize("version", VERSIONS)

TIMETABLE = """include "globals.mzn";
enum CLASS = {Red, Blue};
enum SUBJECT = {Art, Maths, Music};
array[CLASS, 0..2] of var SUBJECT: lesson;
array[CLASS] of var set of 0..2: free;
array[-1..0, CLASS, 1..2] of var bool: marked;
var 1..3: first;
var 1..3: same;
constraint forall(c in CLASS)(all_different(lesson[c, ..]) /\\ card(free[c]) = 1);
constraint first = 2 /\\ same = lesson[Blue, 0] /\\ sum(marked) = 3;
constraint sum(c in CLASS) (
    lesson[c, 0] * lesson[c, 1]  % a remark
  ) mod 5 != 4;
solve satisfy;
"""


@pytest.fixture
def model(version, tmp_path, monkeypatch):
    use_minizinc(version, tmp_path, monkeypatch)
    (tmp_path / "timetable.mzn").write_text(TIMETABLE)
    return tmp_path / "timetable.mzn"


def test_values_have_the_models_names_and_shapes(model):
    values = fzncc.compile_file(model).solve().solution.values
    assert set(values) == {"lesson", "free", "marked", "first", "same"}
    assert [sorted(row) for row in values["lesson"]] == [[1, 2, 3], [1, 2, 3]]
    assert [len(members) for members in values["free"]] == [1, 1]
    assert [[len(row) for row in plane] for plane in values["marked"]] == [[2, 2], [2, 2]]
    assert (values["first"], values["same"]) == (2, values["lesson"][1][0])


def test_a_solution_is_a_start(model):
    problem = fzncc.compile_file(model)
    wanted = problem.solve(seed=7).solution.values
    assert problem.solve(None, iterations=0, seed=8, start=wanted).solution.values == wanted


def test_explain_and_its_page_name_the_decisions(model, tmp_path):
    text = output_of(command("explain", model, "--html", tmp_path / "page.html"))
    assert re.search(r"lesson +5 +1\.\.3 +all_different +CLASS, 0\.\.2", text)  # the sixth is listed as `same`
    assert "auxiliary variable" not in text and "X_INTRODUCED" not in text
    assert "lesson" in (tmp_path / "page.html").read_text()


def test_explain_quotes_a_whole_constraint(model):
    text = " ".join(output_of(command("explain", model)).split())
    assert "constraint sum(c in CLASS) ( lesson[c, 0] * lesson[c, 1] ) mod 5 != 4;" in text
