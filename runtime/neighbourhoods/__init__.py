"""The neighbourhoods, by the name of the operation that their moves keep true."""

from fzncc.runtime.registry import gather

KINDS = gather(__name__, __path__)
