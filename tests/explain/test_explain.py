import os
import re
from html.parser import HTMLParser

import pytest
from support.commands import EXAMPLES, call, fzncc, needs, output_of
from support.flattening import VERSIONS, use_minizinc
from support.problems import market_split, queens

MODEL = """include "globals.mzn";
array[1..12] of var 1..12: seat;
array[1..12] of var 1..12: wish;
var int: drift;
var int: cost = sum (i in 1..12) (abs(seat[i] - wish[i]));
constraint all_different(seat);
constraint network_flow([| 1, 2 | 2, 3 | 3, 1 | 1, 3 | 2, 1 |], [0, 0, 0], wish[1..5]);
constraint forall (i in 1..11) (seat[i] * seat[i + 1] mod 5 = 4);  % <script>document.title = 'run'</script>
constraint drift mod 7 != seat[1];
solve minimize cost;
"""


def section(text, title):
    return next(part for part in text.split("\n\n") if part.startswith(title))


@pytest.fixture(scope="module", params=VERSIONS)
def explained(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("explain")
    (folder / "seats.mzn").write_text(MODEL)
    flags = ["--search", "tabu", "--iterations", 3000, "--html", "page.html"]
    with pytest.MonkeyPatch.context() as patch:
        use_minizinc(request.param, folder, patch)
        return output_of(fzncc("explain", "seats.mzn", *flags, cwd=folder)), folder / "page.html"


@needs("minizinc")
@pytest.mark.parametrize(
    ("title", "pattern"),
    [
        ("seats.mzn: minimize cost", r"searched and \d+ defined"),
        ("Searched", r"seat +12 +1\.\.12 +all_different"),
        ("Defined", r"seats\.mzn:5"),
        ("Implicit", r"seats\.mzn:6 +1 +all_different +seat +\w+"),
        ("Soft", r"seats\.mzn:8 +11 .* seat +constraint forall"),
        ("What hurts", r"seats\.mzn:7: `network_flow` is decomposed"),
        ("What hurts", r"drift is unbounded"),
        ("Most violated", r"source\n  seats\.mzn:8 "),
    ],
)
def test_speaks_in_the_models_names_and_lines(explained, title, pattern):
    assert re.search(pattern, section(explained[0], title))


@needs("minizinc")
def test_a_global_that_is_kept_whole_is_not_called_decomposed():
    assert "decomposed" not in output_of(fzncc("explain", EXAMPLES / "jobshop.mzn", EXAMPLES / "jobshop.dzn"))


@needs("minizinc")
def test_leaves_no_file_beside_the_model(tmp_path):
    (tmp_path / "model.mzn").write_text(MODEL)
    output_of(fzncc("explain", tmp_path / "model.mzn"))
    assert [path.name for path in tmp_path.iterdir()] == ["model.mzn"]


def test_cites_bare_flatzinc_and_says_so():
    text = output_of(fzncc("explain", "-", "--iterations", 200, input=market_split()))
    assert "Places are lines of the FlatZinc" in text
    assert re.search(r"line \d+ +\d+\.\d\d +\d+% +eq +x\*", section(text, "Most violated"))


def test_a_large_input_gets_a_short_summary():
    lines = [f"var 1..9: v{i}_{chr(97 + i % 26)};" for i in range(2000)]
    lines += [f"constraint int_ne(v{i}_{chr(97 + i % 26)}, v{i + 1}_{chr(97 + (i + 1) % 26)});" for i in range(1999)]
    text = output_of(fzncc("explain", "-", input="\n".join([*lines, "solve satisfy;"])))
    assert len(text.splitlines()) < 60 and "more\n" in text


def test_says_why_there_is_no_solution():
    text = "var 1..3: x; var 5..6: y;\nconstraint int_le(y, x);\nsolve satisfy;"
    assert "There is no solution: " in output_of(fzncc("explain", "-", input=text))


class Tags(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.seen = []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.seen.append((tag, dict(attributes)))


def test_names_stay_text_in_the_page(tmp_path):
    name = "<img src=x>.fzn"
    (tmp_path / name).write_text(queens(5))
    output_of(fzncc("explain", name, "--html", "page.html", cwd=tmp_path))
    page = (tmp_path / "page.html").read_text()
    assert "&lt;img src=x&gt;.fzn" in page
    assert all(tag != "img" for tag, _ in Tags(page).seen)


@needs("minizinc")
@needs("chromium")
def test_chromium_shows_a_self_contained_page(explained, tmp_path):
    offline = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    offline += ["--no-first-run", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND"]
    flags = ["--headless", "--disable-gpu", f"--user-data-dir={tmp_path}", *["--no-sandbox"] * (os.geteuid() == 0)]
    document = output_of(call("chromium", *flags, *offline, "--dump-dom", explained[1].as_uri()))
    tags = Tags(document).seen
    assert "<title>seats.mzn: minimize cost</title>" in document and "&lt;script&gt;" in document
    assert not [tag for tag, attributes in tags if tag == "script" or {"src", "href"} & set(attributes)]
    assert {"graph", "shares", "passes"} <= {attributes.get("id") for _, attributes in tags}
    assert {"searched", "defined", "implicit", "soft", "series"} <= {attributes.get("class") for _, attributes in tags}
