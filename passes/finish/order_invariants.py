"""Sorts the definitions into levels, each above those that it reads. The decisions are level 0."""

from fzncc.ir.module import Module
from fzncc.ir.terms import Var
from fzncc.passes.analysis.graph import all_but_definitions, ordered_definitions


def run(module: Module) -> None:
    levels: dict[Var, int] = dict.fromkeys(module.variables, 0)
    level_of = levels.__getitem__
    definitions = [definition for definition in ordered_definitions(module) if definition.outputs]
    for definition in definitions:
        level = 1 + max(map(level_of, definition.inputs)) if definition.inputs else 1
        for var in definition.outputs:
            levels[var] = level
    definitions.sort(key=lambda definition: levels[definition.outputs[0]])
    module.statements = definitions + all_but_definitions(module)
    module.levels = {var: level for var, level in levels.items() if level}
