"""Finds constraints that moves can keep true, so that the search never visits a state that breaks them.

No decision can be in two. Kinds take their turn in the order of `RULES`. Within a kind the constraints are taken
largest first or in the order of the file, whichever covers more decisions.
"""

from collections.abc import Container, Iterator, Sequence
from functools import cache

from fzncc.ir.implicit import RULES, repeats_a_variable, witness
from fzncc.ir.module import Module, Remark
from fzncc.ir.operation import Kind, Operation
from fzncc.ir.ops.counting import ALL_DIFFERENT
from fzncc.ir.ops.linear import EQ, NE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Term, Var
from fzncc.passes.analysis.graph import constraints, definers, with_role
from fzncc.passes.editing import without
from fzncc.passes.finish.guarded_results import GuardedResults
from fzncc.passes.globals.cliques import all_differents, unequal_pair

MOSTLY_DECISIONS = 0.75  # of an `all_different` with defined terms, for its other terms to be kept distinct


def run(module: Module) -> None:
    by_op: dict[Operation, list[Statement]] = {op: [] for op in (*RULES, NE)}
    for statement in constraints(module, *by_op):
        if statement.role in (Role.SOFT, Role.GUARD):
            by_op[statement.op].append(statement)
    disequalities = list(filter(unequal_pair, by_op.pop(NE)))
    selection, guarded = _Selection(module), GuardedResults(module)
    for op, statements in by_op.items():
        selection.take_best(statements + guarded.candidates(op))
        if op is ALL_DIFFERENT:
            selection.take_best(list(all_differents(disequalities, selection.defined | selection.owners.keys())))
    selection.explain(but=guarded.definitions)

    entailed = {s for s in disequalities if selection.entails_distinct(s.inputs)}
    roles = dict.fromkeys(filter(selection.is_subsumed, by_op[ALL_DIFFERENT]), Role.IMPLIED)
    module.statements = without(module.statements, {*entailed, *selection.chosen})
    if roles:
        module.statements = [s.with_role(roles[s]) if s in roles else s for s in module.statements]
    module.statements += [s.with_role(Role.IMPLICIT) for s in selection.chosen if s not in guarded.definitions]
    guarded.make_implicit([s for s in selection.chosen if s in guarded.definitions])


class _Selection:
    def __init__(self, module: Module) -> None:
        self.module = module
        self.defined = definers(module).keys()
        self.chosen: dict[Statement, None] = {}
        self.refused: dict[Statement, str] = {}
        self.owners: dict[Var, Statement] = {}
        self.distinct: dict[Var, frozenset[Term]] = {}  # the terms that moves keep different from a decision
        self.obstacle = cache(self._obstacle)
        for statement in with_role(module, Role.IMPLICIT):
            self._own(statement)

    def take_best(self, statements: Sequence[Statement]) -> None:
        candidates = [part for statement in statements for part in self._on_decisions(statement)]
        largest_first = sorted(candidates, key=lambda statement: -len(statement.inputs))
        choices = self._disjoint(largest_first), self._disjoint(candidates)
        for statement in max(choices, key=lambda choice: sum(len(set(statement.inputs)) for statement in choice)):
            self.chosen[statement] = None
            self._own(statement)
        for statement in candidates:
            if statement not in self.chosen:
                rival = next((self.owners[var] for var in statement.variables if var in self.owners), None)
                cause = f"it overlaps the implicit {rival.op.name} at line {rival.line}" if rival else None
                self.refused[statement] = cause or self.obstacle(statement) or "it overlaps another"

    def _on_decisions(self, statement: Statement) -> Iterator[Statement]:
        """The statement, or the part of it that moves could keep."""
        if self.defined.isdisjoint(statement.inputs):
            if statement.inputs:
                yield statement
        elif statement.op is not EQ:  # most equations read defined variables, and nobody expects more of them
            self.refused[statement] = "some of its variables are defined"
            if statement.op is ALL_DIFFERENT:
                terms = tuple([term for term in statement.args.xs if term not in self.defined])
                part = statement.rewritten(ALL_DIFFERENT, (terms, statement.args.exempt))
                if len(part.inputs) >= MOSTLY_DECISIONS * len(statement.inputs):
                    yield part

    def _disjoint(self, candidates: Sequence[Statement]) -> list[Statement]:
        taken: set[Var] = set()
        choice = []
        for statement in candidates:
            variables = statement.variables
            if (
                taken.isdisjoint(variables)
                and self.owners.keys().isdisjoint(variables)
                and not self.obstacle(statement)
            ):
                taken.update(variables)
                choice.append(statement)
        return choice

    def _obstacle(self, statement: Statement) -> str | None:
        if repeats_a_variable(statement):
            return "it has a variable twice"
        objection = RULES[statement.op].objection(statement)
        return objection or ("no feasible start was found" if witness(statement) is None else None)

    def _own(self, statement: Statement) -> None:
        self.owners |= dict.fromkeys(statement.variables, statement)
        op = statement.op
        if op in RULES and RULES[op].all_differ and not (op is ALL_DIFFERENT and statement.args.exempt):
            for kind, terms in zip(op.kinds, statement.args, strict=True):
                if kind is Kind.TERMS:
                    self.distinct |= dict.fromkeys([term for term in terms if isinstance(term, Var)], frozenset(terms))

    def entails_distinct(self, terms: Sequence[Term]) -> bool:
        group = next((self.distinct[term] for term in terms if term in self.distinct), None)
        return group is not None and group.issuperset(terms) and len(set(terms)) == len(terms)

    def is_subsumed(self, statement: Statement) -> bool:
        return statement.op is ALL_DIFFERENT and self.entails_distinct(statement.args.xs)

    def explain(self, but: Container[Statement]) -> None:
        for statement, cause in self.refused.items():
            if statement not in but and not self.is_subsumed(statement):
                self.module.remarks.append(Remark(statement.line, f"{statement.op.name} stays soft: {cause}"))
