"""The neighbourhoods, by the name of the operation that their moves keep true."""

from fzncc.runtime.registry import Registry

KINDS = Registry(__name__, __path__)
