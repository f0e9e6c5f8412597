"""Checks the rules that every pass may assume of a module, and must leave true."""

from graphlib import CycleError, TopologicalSorter
from math import prod

from fzncc.ir.domain import INTEGERS, Domain
from fzncc.ir.errors import InputError
from fzncc.ir.module import Module
from fzncc.ir.operation import SATURATED
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Type, Var, domain_of
from fzncc.ir.typing_rules import has_type, statement_flaw, variable_flaw

Definitions = dict[Var, Statement]


class Malformed(InputError):
    """`subject` is the variable, statement, output or goal at fault, so that a reader can say where it stands."""

    def __init__(self, cause: str, subject: object) -> None:
        if isinstance(subject, Statement):
            cause = f"{subject.role.value} {subject.op.name}: {cause}"
        super().__init__(cause, subject.line if isinstance(subject, Statement) else 0)
        self.subject = subject


def verify(module: Module) -> None:
    if module.contradiction is not None:
        return  # the pass that found it stopped halfway, and nothing is searched
    definitions = _definitions(module)
    _check_variables(module, definitions)
    in_search = set(module.variables)
    for statement in module.statements:
        _check_statement(statement, in_search)
        if statement.op.on_floats and _is_past_floats(module):
            raise Malformed("it is on floats, and the passes for integers have begun", statement)
    _check_acyclic(definitions)
    _check_implicit(module, definitions)
    is_number = has_type(module.objective, Type.FLOAT if isinstance(module.objective, Var) else Type.INT)
    if not is_number or not _is_known(module.objective, in_search):
        raise Malformed("the objective must be an integer, or a numeric variable of the search", module.goal)
    known = _check_recovers(module, in_search)
    _check_outputs(module, known)
    if (unscaled := module.float_objective) and not (
        has_type(unscaled.term, Type.FLOAT) and _is_known(unscaled.term, known)
    ):
        raise Malformed("the unscaled objective must be a known float", module.goal)
    if "guard-domains" in module.passes:
        _check_ranges(module)
    if "order-invariants" in module.passes:
        _check_levels(module, definitions)


def _is_past_floats(module: Module) -> bool:
    return not {"expand-sets", "unify-aliases", "fold-constants"}.issuperset(module.passes)


def _is_known(term: object, known: set[Var]) -> bool:
    return not isinstance(term, Var) or term in known


def _definitions(module: Module) -> Definitions:
    definitions: Definitions = {}
    for statement in module.statements:
        if statement.role is Role.RECOVER:
            raise Malformed("it stands among the statements of the search", statement)
        for var in statement.outputs if statement.role is Role.DEF else ():
            if var in definitions:
                raise Malformed(f"{var} is defined twice", statement)
            definitions[var] = statement
    return definitions


def _check_variables(module: Module, definitions: Definitions) -> None:
    recovered = [var for recover in module.recovers for var in recover.outputs]
    names: set[str] = set()
    for position, var in enumerate(module.variables + recovered):
        in_search = position < len(module.variables)
        if var.name in names:
            raise Malformed(f"{var} is declared or computed twice", var)
        names.add(var.name)
        if flaw := variable_flaw(var, is_computed=var in definitions or not in_search):
            raise Malformed(f"{var}: {flaw}", var)
        if in_search and var.type is Type.SET and "expand-sets" in module.passes:
            raise Malformed(f"{var} is a set, and expand-sets has run", var)
        if in_search and var.type is Type.FLOAT and _is_past_floats(module):
            raise Malformed(f"{var} is a float, and the passes for integers have begun", var)


def _check_statement(statement: Statement, known: set[Var]) -> None:
    if flaw := statement_flaw(statement):
        raise Malformed(flaw, statement)
    if not known.issuperset(statement.variables):
        unknown = next(var for var in statement.variables if var not in known)
        raise Malformed(f"{unknown} has no value here", statement)
    if statement.role in (Role.DEF, Role.RECOVER) and not statement.outputs:
        raise Malformed("it computes no variable", statement)


def _check_acyclic(definitions: Definitions) -> None:
    statements = dict.fromkeys(definitions.values())
    graph = {each: [definitions[var] for var in each.inputs if var in definitions] for each in statements}
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        cycle = error.args[1][1:]
        names = ", ".join(str(statement.outputs[0]) for statement in cycle[:10])
        raise Malformed(f"the definitions of {names} form a cycle", cycle[0]) from None


def _check_implicit(module: Module, definitions: Definitions) -> None:
    owners: dict[Var, Statement] = {}
    for statement in module.statements:
        for var in statement.variables if statement.role is Role.IMPLICIT else ():
            if var in definitions:
                raise Malformed(f"{var} is defined, so no move can set it", statement)
            if owners.setdefault(var, statement) is not statement:
                raise Malformed(f"{var} is in another implicit statement", statement)


def _check_recovers(module: Module, in_search: set[Var]) -> set[Var]:
    """Returns all the variables that have a value when a solution is printed."""
    known = set(in_search)
    for recover in reversed(module.recovers):
        if recover.role is not Role.RECOVER:
            raise Malformed("it stands among the recovers", recover)
        if not set(recover.outputs).isdisjoint(recover.inputs):
            raise Malformed("it reads its own result", recover)
        known.update(recover.outputs)
        _check_statement(recover, known)
    return known


def _check_outputs(module: Module, known: set[Var]) -> None:
    for output in module.outputs:
        if prod(max(0, high - low + 1) for low, high in output.index_sets or ()) != len(output.terms):
            raise Malformed(f"the index sets do not fit the {len(output.terms)} elements of {output.name}", output)
        for term in output.terms:
            if not has_type(term, output.type) or not _is_known(term, known):
                raise Malformed(f"the output {output.name} holds {term}, which is no known {output.type.value}", output)


def _check_ranges(module: Module) -> None:
    for statement in module.statements:
        if statement.role is not Role.DEF:
            continue
        op = statement.op
        limits = Domain.between(-SATURATED, SATURATED) if op.saturates else INTEGERS
        ranges = op.bounds(*statement.args) if op.many_results else [op.bounds(*statement.args)]
        for result, bounds in zip(statement.results, ranges, strict=True):
            if not (reached := Domain.between(*bounds) & limits) <= domain_of(result):
                raise Malformed(f"the type of {result} does not cover its range {reached}", statement)


def _check_levels(module: Module, definitions: Definitions) -> None:
    levels = module.levels
    for statement in dict.fromkeys(definitions.values()):
        below = max((levels.get(var, 0) for var in statement.inputs), default=0)
        for var in statement.outputs:
            if not below < levels.get(var, 0) <= len(module.statements) + len(module.variables):
                raise Malformed(f"{var} needs a level above those that it reads, such as {below + 1}", statement)
