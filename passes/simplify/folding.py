"""Simplifies one statement at a time, by what its operation declares."""

from collections.abc import Iterable, Sequence

from fzncc.ir.domain import Domain
from fzncc.ir.evaluate import compute
from fzncc.ir.index import Statements
from fzncc.ir.module import Module
from fzncc.ir.operation import Narrowing
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Term, Var, domain_of
from fzncc.passes.editing import contradiction, restrict

Line = int

_TRUTHS = (Domain.between(0, 0), Domain.between(1, 1))


class Folder:
    """Keeps track of the variables that it has fixed, and of those that it has narrowed."""

    def __init__(self, module: Module) -> None:
        variables: list[Var] = module.variables
        self.fixed: dict[Var, Term] = {v: v.domain.low for v in variables if v.domain.low == v.domain.high}
        self.narrowed: dict[Var, None] = {}

    def restrict(self, narrowings: Iterable[Narrowing], line: Line) -> None:
        for term, values in narrowings:
            if restrict(term, values, line):
                assert isinstance(term, Var)
                self.narrowed[term] = None
                if term.domain.is_fixed:
                    self.fixed[term] = term.domain.low

    def fold(self, statement: Statement, kept: Statements) -> None:
        """Append what is left of the statement."""
        if self.fixed and statement.touches(self.fixed):
            statement = statement.substituted(self.fixed)
        op = statement.op
        if op.on_floats:
            kept.append(statement)
        elif not statement.inputs:
            if statement.role is Role.STRUCTURE:
                return
            self._settle(statement, compute(statement, {}))
        elif not (self._is_decided(statement) if op.is_predicate else self._is_constant(statement)):
            simpler = op.simplify(statement)
            if simpler is None:
                kept.append(statement)
            else:
                for part in simpler:
                    self.fold(part, kept)

    def _settle(self, statement: Statement, values: Sequence[int] | None) -> None:
        if values is None:
            raise contradiction(statement.line)
        self.restrict(zip(statement.results, map(domain_of, values), strict=True), statement.line)

    def _is_decided(self, statement: Statement) -> bool:
        op = statement.op
        if len(statement.inputs) == 1 and not statement.outputs:
            self.restrict(op.narrow(statement), statement.line)
        truth = op.truth(statement.args)
        if truth is not None:
            self.restrict(((statement.results[0], _TRUTHS[truth]),), statement.line)
        return truth is not None

    def _is_constant(self, statement: Statement) -> bool:
        op = statement.op
        if len(statement.inputs) == 1 and not statement.outputs:
            self.restrict(op.narrow(statement), statement.line)
        images = op.image(statement.args)
        self.restrict(zip(statement.results, images, strict=True), statement.line)
        return all([image.is_fixed for image in images]) and not op.preconditions(statement)
