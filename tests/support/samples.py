"""Small inputs that together use all of FlatZinc's syntax. They are the reader's golden cases."""

from support.golden import case_name, inputs

SAMPLES = {case_name(path): path.read_text() for path in inputs("frontend/reader")}
SCALARS, ARRAYS, SETS, JSON = (SAMPLES[name] for name in ("scalars", "arrays", "sets", "json"))
