"""Lets compiled loops be interrupted. This module must stay uncompiled.

Python runs its signal handlers, and lets other threads have a turn, only while it interprets code.
"""


def check_signals() -> None:
    """Entering an interpreted function is all that it takes."""
