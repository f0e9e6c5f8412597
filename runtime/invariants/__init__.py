"""The invariants, by the name of the operation that they compute."""

from fzncc.runtime.registry import gather

KINDS = gather(__name__, __path__)
