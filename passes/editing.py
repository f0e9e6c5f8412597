"""Changes to a module that several passes make."""

from collections.abc import Container, Iterable, Mapping
from typing import Any

from fzncc.ir.domain import INTEGERS, Domain
from fzncc.ir.errors import Contradiction
from fzncc.ir.module import Module
from fzncc.ir.naming import name_of
from fzncc.ir.operation import Operation
from fzncc.ir.ops.access import ELEMENT, LOOKUP
from fzncc.ir.ops.linear import LINEAR
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Var, Vars, variables_among


def contradiction(line: int) -> Contradiction:
    return Contradiction(f"the constraint at line {line} cannot hold" if line else "a constraint cannot hold")


def restrict(term: Term, values: Domain, line: int) -> bool:
    """Hold a term to the values. Returns whether that narrowed a domain."""
    if not isinstance(term, Var):
        if term not in values:
            raise contradiction(line)
        return False
    var: Var = term
    narrowed: Domain = var.domain & values
    if narrowed is var.domain or narrowed.ranges == var.domain.ranges:
        return False
    if not narrowed.ranges:
        raise contradiction(line)
    var.domain = narrowed
    return True


def substituted(statements: list[Statement], replacements: Mapping[Var, Term]) -> list[Statement]:
    return [s.substituted(replacements) if s.touches(replacements) else s for s in statements]


def retire(module: Module, replacements: Mapping[Var, Term]) -> None:
    """Take out variables that no statement has any more. Each is recovered from its term, which gets its notes."""
    if not replacements:
        return
    module.variables = [var for var in module.variables if var not in replacements]
    recover = Role.RECOVER
    for var, term in replacements.items():
        if isinstance(term, Var):
            _inherit(module, var, term)
        form = Sum((1,), (term,)) if isinstance(term, Var) else Sum((), (), term)
        module.recovers.append(Statement(LINEAR, (form,), (var,), recover))
    if isinstance(module.objective, Var):
        module.objective = replacements.get(module.objective, module.objective)
    module.annotated = _replaced(module.annotated, replacements)
    module.searched = _replaced(module.searched, replacements)


def _inherit(module: Module, var: Var, heir: Var) -> None:
    if heir.introduced and not var.introduced:
        heir.introduced = False
        module.labels.setdefault(heir, name_of(module, var))
    if var in module.branchings:
        module.branchings.setdefault(heir, module.branchings[var])
    if var in module.start:
        module.start.setdefault(heir, module.start[var])


def _replaced(variables: list[Var], replacements: Mapping[Var, Term]) -> list[Var]:
    return [term for term in dict.fromkeys(map(replacements.get, variables, variables)) if isinstance(term, Var)]


class Rewrite:
    """Gathers the statements that a pass adds and removes, and makes the variables that the new ones compute.

    rewrite = Rewrite(module, Role.SOFT)
    rewrite.line = old.line
    rewrite.require(LE, Sum((1,), (rewrite.value(MAX, xs),), -10))
    rewrite.remove([old])
    rewrite.apply()
    """

    def __init__(self, module: Module, role: Role) -> None:
        self.module = module
        self.role = role  # of the statements that compute something
        self.line = 0  # the line in the input that new statements are charged to
        self.statements: list[Statement] = []
        self.removed: set[Statement | None] = set()
        self.replaced: dict[Statement, list[Statement]] = {}

    def state(self, result: Var, op: Operation, *args: Any) -> None:
        """Add `result = op(args)`."""
        self.statements.append(Statement(op, args, (result,), self.role, self.line, result))

    def require(self, op: Operation, *args: Any) -> None:
        """Add the constraint `op(args)`."""
        self.statements.append(Statement(op, args, line=self.line))

    def value(self, op: Operation, *args: Any) -> Var:
        """A new variable that is `op(args)`."""
        (result,) = self.module.fresh_results(op, args)
        self.state(result, op, *args)
        return result

    def choose(self, result: Var, index: Term, first: int, cells: tuple[Term, ...]) -> None:
        """Add `result = cells[index - first]`."""
        self.state(result, ELEMENT if variables_among(cells) else LOOKUP, index, first, cells)

    def term(self, form: Sum) -> Term:
        """A constant or a variable that equals the form. It is new only if it has to be."""
        if not form.variables and form.constant in INTEGERS:
            return form.constant
        return form.variables[0] if form.coefficients == (1,) and not form.constant else self.value(LINEAR, form)

    def remove(self, statements: Iterable[Statement | None]) -> None:
        self.removed.update(statements)

    def replace(self, old: Statement, new: Statement) -> None:
        """The new one takes the old one's place in the order of the statements."""
        self.replaced[old] = [new]

    def apply(self) -> None:
        """Change the module. The statements that replace none go to its end."""
        if self.replaced:
            self.module.statements = with_replacements(self.module.statements, self.replaced)
        if self.removed:
            self.module.statements = without(self.module.statements, self.removed)
        self.module.statements += self.statements
        self.statements, self.removed, self.replaced = [], set(), {}


def with_replacements(statements: list[Statement], replacements: dict[Statement, list[Statement]]) -> list[Statement]:
    result: list[Statement] = []
    for statement in statements:
        if statement in replacements:
            result += replacements[statement]
        else:
            result.append(statement)
    return result


def without(statements: list[Statement], removed: Container[Statement | None]) -> list[Statement]:
    """The same list if there is nothing to remove, so that what is known about it stays valid."""
    return [statement for statement in statements if statement not in removed] if removed else statements


def stand_in(module: Module, heirs: Mapping[Var, Vars]) -> None:
    """New decisions take the place of the modeller's: each gets their search annotation, and their array's name."""
    annotated = set(module.annotated)
    for heir, replaced in heirs.items():
        if not annotated.isdisjoint(replaced):
            module.annotated.append(heir)
        if named := next((var for var in replaced if not var.introduced), None):
            heir.introduced = False
            module.labels[heir] = f"{name_of(module, named).partition('[')[0]}[{heir.name}]"
