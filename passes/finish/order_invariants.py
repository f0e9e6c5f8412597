"""Sorts the definitions into levels, each above those that it reads. The decisions are level 0."""

from fzncc.ir.module import Module
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Var
from fzncc.passes.analysis.graph import all_but_definitions, ordered_definitions


def run(module: Module) -> None:
    levels: dict[Var, int] = {}
    by_level: list[list[Statement]] = []
    definitions: list[Statement] = ordered_definitions(module)
    for definition in definitions:
        below = 0
        for var in definition.inputs:
            below = max(below, levels.get(var, 0))
        for var in definition.outputs:
            levels[var] = below + 1
        if below == len(by_level):
            by_level.append([])
        if definition.outputs:
            by_level[below].append(definition)
    module.statements = [definition for level in by_level for definition in level] + all_but_definitions(module)
    module.levels = levels
