"""Widens each defined variable to its definition's range, and guards its domain only where it can be left.

Partial functions are guarded too, and every value is made to fit 64 bits.
"""

from fzncc.ir.domain import BOOLEANS, Domain
from fzncc.ir.module import Goal, Module
from fzncc.ir.operation import SATURATED
from fzncc.ir.ops.logic import IN
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Type, Var
from fzncc.passes.analysis.graph import all_but_definitions, definers, ordered_definitions
from fzncc.passes.editing import restrict
from fzncc.passes.finish.overflow import Fitting, bound_decisions, give_up_beyond

EXPLODED = 2**40
"""A range past this is clamped, if the domain is not past it: along a chain of guards it could grow without end."""

_BEYOND = 2**64


def run(module: Module) -> None:
    stated = all_but_definitions(module)
    constraints: list[Statement] = stated + _guard_preconditions(module, stated)
    definitions: list[Statement] = ordered_definitions(module)
    bound_decisions(module, definers(module))
    functions: list[Statement] = [definition for definition in definitions if not definition.is_reified]
    wanted = {var: domain for function in functions for var, domain in _find_guards(module, function)}
    _keep_best_bound(module, wanted)
    fitting = Fitting(module, {var: var.domain for function in functions for var in function.outputs})
    for definition in definitions:
        if definition.is_reified:
            fitting.statements.append(fitting.fitted(definition))
            if definition.outputs[0].domain.ranges != BOOLEANS.ranges:
                _widen_truth(definition, fitting)
        else:
            _widen(definition, wanted, fitting)
    constraints = fitting.all_fitted(constraints)
    module.statements = fitting.statements + constraints + fitting.guards


def _guard_preconditions(module: Module, constraints: list[Statement]) -> list[Statement]:
    """A condition on one variable goes into its domain. One that a constraint already states is not repeated."""
    guards: list[Statement] = []
    statements: list[Statement] = module.statements
    for definition in [s for s in statements if s.is_definition and not s.is_reified]:
        own: dict[Var, Var] = {}
        for condition in definition.op.preconditions(definition):
            op, line = condition.op, definition.line
            own |= {var: module.fresh(var.name, var.type, var.domain) for var in condition.outputs}
            condition = condition.substituted(own)
            if condition.role is Role.DEF:
                module.statements.append(condition)
                continue
            if len(condition.inputs) == 1:
                for term, values in op.narrow(condition):
                    restrict(term, values, line)
            if not op.truth(condition.args):
                guards.append(Statement(op, condition.args, role=Role.GUARD, line=line))
    if not guards:
        return guards
    ops = {guard.op for guard in guards}
    stated = {(s.op, s.args) for s in constraints if s.op in ops and s.must_hold}
    return [guard for guard in guards if (guard.op, guard.args) not in stated]


def _find_guards(module: Module, definition: Statement) -> list[tuple[Var, Domain]]:
    """What each result needs, given that the arguments are in their domains. Their own guards see to that."""
    guards = []
    for var, image in zip(definition.outputs, definition.op.image(definition.args), strict=True):
        saturates = definition.op.saturates and max(-image.low, image.high) >= SATURATED
        if saturates:
            give_up_beyond(module, var, image, SATURATED - 1, definition.line)
        declared = var.domain
        restrict(var, image, definition.line)
        if not image <= declared:
            span = Domain.between(var.domain.low, var.domain.high)
            guards.append((var, _open_ended(span if image & span == var.domain else declared, image)))
    return guards


def _keep_best_bound(module: Module, wanted: dict[Var, Domain]) -> None:
    """The search can stop at the objective's bound, so that one is guarded even where it is implied."""
    objective = module.objective
    if isinstance(objective, Var) and module.goal is not Goal.SATISFY:
        low, high = objective.domain.low, objective.domain.high
        side = Domain.between(low, _BEYOND) if module.goal is Goal.MINIMIZE else Domain.between(-_BEYOND, high)
        wanted[objective] = wanted.get(objective, side) & side


def _open_ended(allowed: Domain, image: Domain) -> Domain:
    """Open on each side that the result cannot pass while the guards before it hold."""
    below = Domain.between(-_BEYOND, image.low) if image.low in allowed else allowed
    above = Domain.between(image.high, _BEYOND) if image.high in allowed else allowed
    return below | allowed | above


def _widen_truth(definition: Statement, fitting: Fitting) -> None:
    (var,) = definition.outputs
    fitting.guards.append(Statement(IN, (var, var.domain), role=Role.GUARD, line=definition.line))
    var.domain = BOOLEANS


def _widen(definition: Statement, wanted: dict[Var, Domain], fitting: Fitting) -> None:
    definition = fitting.fitted(definition)
    op, line = definition.op, definition.line
    ranges = op.bounds(*definition.args) if op.many_results else [op.bounds(*definition.args)]
    results, clamps = [], []
    for var, (low, high) in zip(definition.outputs, ranges, strict=True):
        declared, widened = var.domain, fitting.held(definition, low, high)
        result = var
        explodes = max(-low, high) > EXPLODED >= max(-declared.low, declared.high)
        if explodes or (not widened <= BOOLEANS and declared <= BOOLEANS and fitting.is_literal(var)):
            result = fitting.module.fresh("unclamped", Type.INT, widened)
            clamps.append((var, result))
        fitting.widen(result, widened)
        results.append(result)
        if var in wanted and not widened <= wanted[var]:
            fitting.guards.append(Statement(IN, (result, wanted[var] & widened), role=Role.GUARD, line=line))
    fitting.statements.append(definition.rewritten(op, definition.args, tuple(results)) if clamps else definition)
    for var, unclamped in clamps:
        fitting.clamp(var, unclamped, line)
