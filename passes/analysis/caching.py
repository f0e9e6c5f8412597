"""Lets passes share an analysis until the statements change, so that one which finds nothing to do costs little."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from fzncc.ir.module import Module

_Result = TypeVar("_Result")


def per_module(analyse: Callable[[Module], _Result]) -> Callable[[Module], _Result]:
    """For an analysis that reads only `module.statements`, and no domain. Callers must not change its result."""

    @wraps(analyse)
    def cached(module: Module) -> _Result:
        known = module.analyses()
        if analyse not in known:
            known[analyse] = analyse(module)
        result: _Result = known[analyse]
        return result

    return cached
