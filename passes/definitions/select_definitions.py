"""Turns constraints into definitions, so that only the real decisions are searched.

A statement defines a variable only once all its other variables are decisions or defined, so no cycle can form.
Afterwards every soft statement is a predicate that must hold.
"""

from fzncc.ir.domain import BOOLEANS, INTEGERS
from fzncc.ir.module import Module, Remark
from fzncc.ir.naming import name_of
from fzncc.ir.ops.linear import EQ
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Sum, Term, Var, Vars, domain_of
from fzncc.passes.analysis.cycles import components_in_order
from fzncc.passes.definitions.targets import Targets


def run(module: Module) -> None:
    targets = Targets(module)
    peeling: _Peeling = _Peeling(targets)
    for var in targets.decisions():
        peeling.decide(var)
    peeling.break_cycles()
    constraints: list[Statement] = []
    definitions: list[Statement] = []
    definition = Role.DEF
    for statement, defined in peeling.defining.items():
        if defined == statement.results:
            definitions.append(statement.with_role(definition))
        elif statement.outputs:
            _define(module, statement, defined, definitions, constraints)
        else:
            definitions.append(statement.op.solved_for(statement, defined[0])[0].with_role(definition))
    statements: list[Statement] = module.statements
    for statement in statements:
        if statement not in peeling.defining:
            if statement.must_hold or statement.role is not Role.SOFT:
                constraints.append(statement)
            else:
                _define(module, statement, (), definitions, constraints)
    module.statements = definitions + constraints


class _Peeling:
    """A topological sort that chooses its own edges: each variable becomes known as a decision or by a definition."""

    def __init__(self, targets: Targets) -> None:
        self.targets = targets
        self.defining: dict[Statement, tuple[Var, ...]] = {}  # each after those that it reads
        self.known: set[Var] = set()
        self.reserved = {var for var, claim in targets.claims.items() if claim.is_definition}
        self.unknowns: dict[Statement, int] = {}  # how many more inputs must be known before it can define
        self.readers: dict[Var, list[Statement]] = {var: [] for var in targets.module.variables}
        for statement in targets.options:
            self.unknowns[statement] = len(statement.inputs) - (not statement.outputs)
            for var in statement.inputs:
                self.readers[var].append(statement)
        for var in targets.module.searched:
            if var not in self.reserved:
                self.known.add(var)
        searched = [var for var in targets.module.searched if var in self.known]
        ready = [statement for statement, count in self.unknowns.items() if not count]
        self._spread([*searched, *[var for statement in ready for var in self._fire(statement)]])

    def decide(self, var: Var) -> None:
        if var not in self.known and var not in self.reserved:
            self.known.add(var)
            self._spread([var])

    def _spread(self, variables: list[Var]) -> None:
        for var in variables:  # grows as it is walked
            for statement in self.readers[var]:
                left = self.unknowns[statement] = self.unknowns[statement] - 1
                if not left:
                    variables += self._fire(statement)

    def _fire(self, statement: Statement) -> Vars:
        """Let a statement whose inputs are known define what it can."""
        known, claims = self.known, self.targets.claims
        defined: tuple[Var, ...]
        if statement.is_definition or (len(statement.outputs) == 1 and not self.reserved):
            defined = () if statement.outputs[0] in known else statement.outputs
        elif statement.outputs:
            defined = tuple([v for v in dict.fromkeys(statement.outputs) if v not in known and v not in self.reserved])
        else:
            free = [var for var in self.targets.options[statement] if var not in known and var not in self.reserved]
            defined = tuple([v for v in free if v is statement.hint or claims.get(v, statement) is statement][:1])
        if defined:
            known.update(defined)
            self.defining[statement] = defined
        return defined

    def break_cycles(self) -> None:
        """What is still unknown lies on a cycle of definitions or after one. Only the former may become decisions."""
        targets, module = self.targets, self.targets.module
        definer = {v: targets.claims.get(v) or targets.nominees[v] for v in module.variables if v not in self.known}
        sources = {
            var: [v for v in s.inputs if v in definer and (v is not var or s.outputs)] for var, s in definer.items()
        }
        for component in components_in_order(sources):
            ranked = sorted(component, key=lambda var: (var in targets.claims, targets.decision_rank(var)))
            for var in ranked:
                if var not in self.known and var not in self.reserved:
                    self.decide(var)
                    text = f"{name_of(module, var)} is searched: its definition would close a cycle"
                    module.remarks.append(Remark(definer[var].line, text, is_tentative=True))


def _define(
    module: Module,
    statement: Statement,
    defined: tuple[Var, ...],
    definitions: list[Statement],
    constraints: list[Statement],
) -> None:
    """Any result that the statement does not define is computed aside, and then compared."""
    if defined == statement.results:
        definitions.append(statement.with_role(Role.DEF))
        return
    op, line = statement.op, statement.line
    own = set(defined)
    results: list[Term] = []
    for result, image in zip(statement.results, op.image(statement.args), strict=True):
        if result in own:
            own.remove(result)
            results.append(result)
        elif isinstance(result, Var):
            results.append(computed := module.fresh(op.name, op.result_type, (image & INTEGERS) or result.domain))
            constraints.append(Statement(EQ, (Sum((1, -1), (computed, result)),), line=line))
        elif op.is_predicate:
            results.append(computed := module.fresh(op.name, op.result_type, BOOLEANS))
            constraints.append(Statement(CLAUSE, (Literals((), (computed,)),), line=line))
        else:
            results.append(module.fresh(op.name, op.result_type, domain_of(result)))
    definitions.append(Statement(op, statement.args, tuple(results), Role.DEF, line))
