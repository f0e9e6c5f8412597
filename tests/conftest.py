"""Fixtures for all tests."""

import re

import pytest
from support.golden import case_name


def pytest_addoption(parser):
    parser.addoption("--update-golden", action="store_true", help="rewrite the expected outputs under golden/")


@pytest.fixture
def golden(request):
    """`golden(path, ".out.ir", text)` compares the text with `NAME.out.ir`, which is beside the input at `path`."""

    def compare(path, ending, text):
        expected = path.with_name(case_name(path) + ending)
        text = re.sub(r"^fzncc-ir \d+\n", "", text, flags=re.M)  # or a new format would change every file
        if request.config.getoption("--update-golden"):
            expected.write_text(text)
        assert text == expected.read_text()

    return compare
