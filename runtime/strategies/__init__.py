"""The search strategies, by their own name or that of the structure that they search."""

from fzncc.runtime.registry import gather

KINDS = gather(__name__, __path__)
