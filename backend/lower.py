"""From the IR, after the passes, to a `Program`."""

from itertools import accumulate
from typing import NamedTuple

import numpy as np

from fzncc.backend.distinct_forms import fuse_distinct_forms, suited_to_fusing
from fzncc.backend.exact import lower_exact
from fzncc.backend.goals import lower_goals
from fzncc.backend.program_tables import ProgramTables, TooLarge, integers
from fzncc.backend.values import Values
from fzncc.backend.violations import Violations
from fzncc.ir.domain import Domain
from fzncc.ir.errors import InputError
from fzncc.ir.implicit import witness
from fzncc.ir.module import Goal, Module
from fzncc.ir.naming import nearest_name
from fzncc.ir.operation import OPERATIONS, SATURATED
from fzncc.ir.ops.linear import EQ, LINEAR
from fzncc.ir.ops.logic import IN
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Var, domain_of
from fzncc.runtime.program import Call, Program, Shape, Signature


class Lowered(NamedTuple):
    program: Program
    decisions: list[Var]  # by slot
    values: Values  # of the module's variables

    @property
    def names(self) -> dict[int, Var]:
        """The variable that a slot holds, where it holds one."""
        whole = {view.slots[0]: var for var, view in self.values.views.items() if view.is_one_slot() and var.name}
        return whole | {slot: var for var, slot in reversed(self.values.slots.items()) if var.name}


def lower(module: Module) -> Lowered:
    try:
        return _lower(module)
    except TooLarge as error:
        variables = [var for each in module.statements if each.line == error.line for var in each.variables]
        name = nearest_name(module, sorted(variables, key=lambda var: -var.domain.size))
        advice = f"give {name} a narrower domain" if name else "give the variables narrower domains"
        raise InputError(f"a value here may overflow 64 bits; {advice}", error.line) from None


def _lower(module: Module) -> Lowered:
    statements: list[Statement] = module.statements
    by_role: dict[Role, list[Statement]] = {role: [] for role in Role}
    for statement in statements:
        by_role[statement.role].append(statement)
    definitions: list[Statement] = by_role[Role.DEF]
    defined = {var for statement in definitions for var in statement.outputs}
    decisions: list[Var] = [var for var in module.variables if var not in defined]
    tables: ProgramTables = ProgramTables()
    values: Values = Values(tables, decisions)
    violations = Violations(values)
    for statement in in_level_order(definitions, module.levels):
        tables.line = statement.line
        lower_definition(statement, violations)
    constraints = by_role[Role.GUARD] + by_role[Role.SOFT]
    suited = suited_to_fusing(constraints, values)
    postponed = set(suited)
    lower_constraints([each for each in constraints if each not in postponed], violations)
    lower_constraints(fuse_distinct_forms(suited, values), violations)
    constraint_count, tables.line = len(tables.penalties), 0
    goals = lower_goals(module, violations)
    neighbourhoods = [lower_implicit(statement, values) for statement in by_role[Role.IMPLICIT]]
    structures = list(map(values.call, by_role[Role.STRUCTURE]))

    low, high = integers(tables.low), integers(tables.high)
    magnitudes = np.maximum(-low, high)
    numbers = {var: slot for slot, var in enumerate(decisions)}
    program = Program(
        low=low,
        high=high,
        levels=integers(tables.levels),
        domain_starts=integers([0, *accumulate(len(var.domain.ranges) for var in decisions)]),
        domain_ranges=integers([end for var in decisions for ends in var.domain.ranges for end in ends]),
        sums=tables.sums.packed(magnitudes),
        sum_slots=integers(tables.sum_slots),
        literals=integers([(slot, *test) for test, slot in tables.literals.items()]).reshape(-1, 3),
        invariants=tables.invariants,
        penalties=tables.penalties.packed(magnitudes),
        constraint_count=constraint_count,
        penalty_lines=integers(tables.penalties.lines),
        objective=goals.objective,
        objective_bound=objective_bound(module, by_role[Role.GUARD]),
        target=goals.target,
        part_count=goals.part_count,
        guide=goals.guide,
        neighbourhoods=neighbourhoods,
        structures=structures,
        annotated=integers([numbers[var] for var in dict.fromkeys(module.annotated) if var in numbers]),
        shown=integers(shown_decisions(module, decisions)),
        exact=lower_exact(module, decisions),
        signatures=signatures_of(tables.invariants + neighbourhoods),
    )
    tables.forget_rows()
    return Lowered(program, decisions, values)


def signatures_of(calls: list[Call]) -> dict[str, Signature]:
    operations = [OPERATIONS[name] for name in sorted({call.kind for call in calls}) if name in OPERATIONS]
    return {op.name: Signature(tuple([kind.name for kind in op.kinds]), op.is_predicate) for op in operations}


def in_level_order(definitions: list[Statement], levels: dict[Var, int]) -> list[Statement]:
    """They are so already, unless someone has edited the IR."""
    keys = [levels.get(definition.outputs[0], 0) for definition in definitions]
    return [definitions[place] for place in sorted(range(len(keys)), key=keys.__getitem__)]


def lower_definition(statement: Statement, violations: Violations) -> None:
    if len(statement.outputs) == len(statement.results):
        violations.values.define(statement, statement.outputs)
        return
    stand_ins = results_of(statement)
    pairs = list(zip(statement.results, stand_ins, strict=True))
    violations.values.define(statement, tuple(result if isinstance(result, Var) else var for result, var in pairs))
    for result, var in pairs:
        if not isinstance(result, Var):
            violations.require(equality(Sum((1,), (var,), -result)), True)


def lower_constraints(constraints: list[Statement], violations: Violations) -> None:
    for constraint in constraints:
        violations.tables.line = constraint.line
        if constraint.must_hold:
            violations.require(constraint, True)
        else:
            lower_equation(constraint, violations)


def lower_equation(statement: Statement, violations: Violations) -> None:
    """`results = op(args)` as a constraint. The passes leave none, but edited IR may have one."""
    op, results = statement.op, statement.results
    if op.is_predicate and not isinstance(results[0], Var):
        violations.require(statement, bool(results[0]))
    elif op is LINEAR:
        form = statement.args.form
        violations.require(equality(Sum.of([*form.items(), (-1, results[0])], form.constant)), True)
    else:
        computed = results_of(statement)
        violations.values.define(statement, computed)
        for var, result in zip(computed, results, strict=True):
            if op.is_predicate:
                for truth in (True, False):
                    violations.tables.penalise(Shape.EXCESS, violations.any_of([(var, truth), (result, not truth)]))
            else:
                violations.require(equality(Sum.of([(1, var), (-1, result)])), True)


def lower_implicit(statement: Statement, values: Values) -> Call:
    found = witness(statement)
    if found is None:
        raise InputError(f"no start was found for this implicit {statement.op.name}: make it soft", statement.line)
    results = () if statement.op.is_predicate else tuple([values.slot(result) for result in statement.results])
    start = {values.slot(var): value for var, value in found.items()}
    return values.call(statement)._replace(outputs=results, witness=start)


def results_of(statement: Statement) -> tuple[Var, ...]:
    """Variables, unknown to the module, for what a statement computes."""
    op = statement.op
    ranges = op.bounds(*statement.args) if op.many_results else [op.bounds(*statement.args)]
    if op.saturates:
        ranges = [(min(max(low, -SATURATED), SATURATED), max(min(high, SATURATED), -SATURATED)) for low, high in ranges]
    return tuple([Var("", op.result_type, Domain.between(low, high)) for low, high in ranges])


def objective_bound(module: Module, guards: list[Statement]) -> int:
    """As minimised. What is known of a defined objective stands in its guard."""
    domain = domain_of(module.objective)
    for guard in guards:
        if guard.op is IN and guard.must_hold and guard.args.x is module.objective:
            domain = (domain & guard.args.values) or domain
    return domain.low if module.goal is Goal.MINIMIZE else -domain.high


def equality(form: Sum) -> Statement:
    return Statement(EQ, (form,))


def shown_decisions(module: Module, decisions: list[Var]) -> list[int]:
    """Only an enumeration asks which decisions the outputs depend on."""
    if module.goal is not Goal.SATISFY:
        return list(range(len(decisions)))
    statements: list[Statement] = module.statements
    computing: list[Statement] = module.recovers + [statement for statement in statements if statement.is_definition]
    sources: dict[Var, Statement] = {var: statement for statement in computing for var in statement.outputs}
    pending = [term for output in module.outputs for term in output.terms if isinstance(term, Var)]
    reached, opened = set(pending), set()
    while pending:
        source = sources.get(pending.pop())
        if source and source not in opened:
            opened.add(source)
            pending += source.inputs
            reached.update(source.inputs)
    return [slot for slot, var in enumerate(decisions) if var in reached]
