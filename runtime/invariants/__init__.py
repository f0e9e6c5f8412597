"""The invariants, by the name of the operation that they compute."""

from fzncc.runtime.registry import Registry

KINDS = Registry(__name__, __path__)
