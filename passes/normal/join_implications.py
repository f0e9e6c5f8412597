"""Turns two big-constant inequalities that a Boolean switches on together into one implied equation.

`x <= y + big * (1 - b)` and `x >= y - big * (1 - b)` are `b -> x = y`, from which other passes can define `x` or `y`.
"""

from fzncc.ir.module import Module
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Type
from fzncc.passes.analysis.graph import constraints
from fzncc.passes.analysis.implications import MOST_TERMS, Implication, from_big_constant
from fzncc.passes.editing import Rewrite


def run(module: Module) -> None:
    inequalities: list[Statement] = constraints(module, LE)
    unmatched: dict[object, Implication] = {}
    rewrite, boolean = Rewrite(module, Role.SOFT), Type.BOOL
    for inequality in inequalities:
        if 2 < len(inequality.inputs) <= MOST_TERMS + 1 and inequality.role is Role.SOFT:
            flags = [var for var in inequality.inputs if var.type is boolean]
            for implication in from_big_constant(inequality, flags) if len(flags) == 1 else ():
                form = implication.form
                if not implication.is_whole:
                    continue
                reverse = unmatched.pop(
                    (implication.conditions, frozenset(form.scaled(-1).items()), -form.constant), None
                )
                if reverse is None:
                    unmatched[implication.conditions, frozenset(form.items()), form.constant] = implication
                else:
                    _join(rewrite, implication, reverse)
    rewrite.apply()


def _join(rewrite: Rewrite, implication: Implication, reverse: Implication) -> None:
    ((flag, sign),), rewrite.line = implication.conditions, reverse.source.line
    holds = rewrite.value(EQ, implication.form)
    rewrite.require(CLAUSE, Literals((holds,), (flag,)) if sign else Literals((holds, flag)))
    rewrite.remove([implication.source, reverse.source])
