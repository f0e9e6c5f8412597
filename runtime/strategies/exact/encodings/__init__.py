"""How each operation is stated to propagation: `KINDS[name](model, results, *arguments)`.

An encoding may say less than its operation, since the walk verifies every solution. It must never say more.
"""

from fzncc.runtime.registry import Registry

KINDS = Registry(__name__, __path__)
