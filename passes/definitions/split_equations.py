"""Splits `c -> x = e` into two bounds, where the objective presses on `x` while `c` is false.

`derive-bounds` can then define `x`. Models state a penalty so: by its cases, with the rest left to the objective.
"""

from fzncc.ir.domain import BOOLEANS
from fzncc.ir.module import Goal, Module
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.ops.logic import AND
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Type, Var
from fzncc.passes.analysis.graph import all_but_definitions, definers, ordered_definitions
from fzncc.passes.analysis.meanings import LONGEST, literals_of, meanings_of
from fzncc.passes.definitions.bounds.monotony import BLOCKED, COSTS, FALL, RISE, harms_of
from fzncc.passes.editing import Rewrite


def run(module: Module) -> None:
    equations_of = _conditional_equations(module) if module.goal is not Goal.SATISFY else {}
    if not equations_of:
        return
    held_out = {equation for equations in equations_of.values() for equation in equations}
    others = [definition for definition in ordered_definitions(module) if definition not in held_out]
    flags = harms_of(module, others, all_but_definitions(module))
    split: dict[Statement, None] = {}
    for var, equations in equations_of.items():
        is_pressed = any(flags[var] & (a * BLOCKED | b * COSTS) == b * COSTS for a, b in ((FALL, RISE), (RISE, FALL)))
        if is_pressed and not any(flags[equation.outputs[0]] & RISE for equation in equations):
            split |= dict.fromkeys(equations)
    build = Rewrite(module, Role.DEF)
    for equation in split:
        build.line = equation.line
        sides = tuple([build.value(LE, equation.args.form.scaled(sign)) for sign in (1, -1)])
        build.state(equation.outputs[0], AND, Literals(sides))
    build.remove(split)
    build.apply()


def _conditional_equations(module: Module) -> dict[Var, list[Statement]]:
    """For each decision that is in no other equation."""
    meanings = meanings_of(module)
    clauses = [clause for clause in meanings.equating_clauses() if len(clause.inputs) <= LONGEST]
    if not clauses:
        return {}
    taken = {*definers(module), *module.searched, *module.annotated}
    found: dict[Var, dict[Statement, None]] = {}
    for literals in map(literals_of, clauses):
        for literal in literals:
            for part in meanings.conjuncts(literal):
                form = meanings.equation(part) if part[1] and part[0].domain == BOOLEANS else None
                for var in [v for v in form.variables if v not in taken and v.type is Type.INT] if form else ():
                    if any(var in meanings.variables(other) for other in literals if other != literal):
                        taken.add(var)  # it is part of a condition, so a choice
                    found.setdefault(var, {})[meanings.of[part[0]]] = None
    found = {var: equations for var, equations in found.items() if var not in taken}
    return {
        var: list(equations)
        for var, equations in found.items()
        if all(reader in equations or reader.op is not EQ for reader in module.uses(var))
    }
