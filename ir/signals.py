"""Lets compiled loops be interrupted. Python runs its signal handlers only between interpreted instructions."""

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals


def check_signals() -> None:
    """Run the handlers of any signals that have come. It costs a few nanoseconds when none has."""
    PyErr_CheckSignals()
