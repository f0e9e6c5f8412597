"""Fixtures for all tests."""

from pathlib import Path

import pytest
from syrupy.extensions.single_file import SingleFileSnapshotExtension, WriteMode

TESTS = Path(__file__).parent
GOLDEN = TESTS.parent / "golden"


class GoldenFile(SingleFileSnapshotExtension):
    """The text for `test_x[case]` in `tests/a/test_b.py` is `golden/a/b/test_x[case].txt`."""

    _write_mode = WriteMode.TEXT
    file_extension = "txt"

    @classmethod
    def dirname(cls, *, test_location):
        source = Path(test_location.filepath).relative_to(TESTS)
        return str(GOLDEN / source.parent / source.stem.removeprefix("test_"))


@pytest.fixture
def golden(snapshot):
    """`assert text == golden` compares with a file under `golden/`; `pytest --snapshot-update` writes it."""
    return snapshot.use_extension(GoldenFile)
