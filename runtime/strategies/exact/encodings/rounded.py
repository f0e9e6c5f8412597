"""Rounded functions of floats. Those on few values have become lookups, and the others have too many to list."""

from fzncc.runtime.invariants.rounded import KINDS as ROUNDED
from fzncc.runtime.strategies.exact.encodings.kinds import left_to_the_engine

KINDS = dict.fromkeys(ROUNDED, left_to_the_engine)
