"""In which direction a change of each variable can do harm, through any chain of definitions."""

from fzncc.ir.domain import INT_MAX, UNBOUNDED, Domain
from fzncc.ir.module import Goal, Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.linear import LE, LINEAR
from fzncc.ir.ops.logic import AND, CLAUSE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Var

Flags = int
FlagsOf = dict[Var, Flags]

# Flags in pairs: the lower bit is for a fall of the variable, and the higher one for a rise.
FALL, RISE = 1, 2
HARMS = 1  # times a direction: it can break a constraint, or worsen the objective
BLOCKED = 4  # ... in a way that no bound on the variable describes
COSTS = 16  # ... and the objective is among what it harms

BOUNDING = (LE, LINEAR, CLAUSE, AND, ELEMENT)
"""The operations through which a limit on the result is a limit on each argument."""

_EITHER = FALL | RISE
_STUCK = _EITHER * (HARMS | BLOCKED)
_FALLS = FALL * (HARMS | BLOCKED | COSTS)


def harms_of(module: Module, definitions: list[Statement], constraints: list[Statement]) -> dict[Var, int]:
    """The flags of a definition's first result stand for all its results, and for their domains too."""
    flags = dict.fromkeys(module.variables, 0)
    if isinstance(module.objective, Var) and module.goal is not Goal.SATISFY:
        flags[module.objective] = (RISE if module.goal is Goal.MINIMIZE else FALL) * (HARMS | BLOCKED | COSTS)
    structure, implied = Role.STRUCTURE, Role.IMPLIED
    for statement in constraints:
        if statement.role is structure or statement.outputs:
            flags.update({var: flags[var] | _STUCK for var in statement.variables})
        elif statement.role is not implied:
            _pass_on(statement, FALL if statement.must_hold else _STUCK, flags)
    for definition in reversed(definitions):
        harm = domain_harm(definition)
        for var in definition.outputs:
            harm |= flags[var]
        if harm:
            flags[definition.outputs[0]] = harm
            _pass_on(definition, harm, flags)
    return flags


def domain_harm(definition: Statement) -> Flags:
    """In which directions the results can leave their domains."""
    op = definition.op
    if definition.is_reified:
        truth: Var = definition.outputs[0]
        return _STUCK if truth.domain.low == truth.domain.high else 0
    if op.preconditions(definition):
        return _STUCK
    harm = 0
    for var, image in zip(definition.outputs, op.image(definition.args), strict=True):
        domain = var.domain
        if domain.has_holes and not image & Domain.between(domain.low, domain.high) <= domain:
            return _STUCK
        harm |= FALL * (domain.low > image.low) | RISE * (domain.high < image.high)
    return harm & ~_open_ends(definition) if harm and op is LINEAR else harm


def _open_ends(linear: Statement) -> int:
    """The directions in which a sum has no bound only because a term has none. 64 bits are no limit to those."""
    domain, ends = linear.outputs[0].domain, 0
    for coefficient, var in linear.args.form.items():
        down, up = (FALL, RISE) if coefficient > 0 else (RISE, FALL)
        if var.domain.size > UNBOUNDED:  # a few huge values are no lack of a bound
            ends |= down * (var.domain.low < -UNBOUNDED) | up * (var.domain.high > UNBOUNDED)
    return ends & (FALL * (domain.low == -INT_MAX) | RISE * (domain.high == INT_MAX))


def _pass_on(statement: Statement, harm: Flags, flags: FlagsOf) -> None:
    op = statement.op
    if op not in BOUNDING:
        harm |= (harm & _EITHER) * BLOCKED
    mirrored = (harm & _FALLS) << 1 | (harm >> 1) & _FALLS
    by_slope = (harm | mirrored | _STUCK, harm, mirrored)
    slopes = op.slopes(statement.args)
    if slopes is None:
        for var in statement.inputs:
            flags[var] |= by_slope[0]
    else:
        for place in range(len(statement.inputs)):
            flags[statement.inputs[place]] |= by_slope[slopes[place]]
