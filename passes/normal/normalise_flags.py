"""Makes each 0/1 integer a Boolean, and turns the arithmetic on Booleans that is really logic into logic.

a + b <= 1        not a \\/ not b
a + b <= c        not a \\/ not b,  a -> c,  b -> c
a * b, min, max   and, or
[0, 7][a]         7 * a
c = 1 - a         not a, wherever c is a literal

A count of Booleans that is at most `k` and at least `k` becomes an equation.
"""

from fzncc.ir.domain import BOOLEANS
from fzncc.ir.evaluate import compute
from fzncc.ir.module import Module
from fzncc.ir.ops.access import LOOKUP
from fzncc.ir.ops.arithmetic import TIMES
from fzncc.ir.ops.counting import COUNT
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.linear import EQ, LE, equation
from fzncc.ir.ops.logic import AND, CLAUSE
from fzncc.ir.statement import TRUE, Role, Statement, has_any
from fzncc.ir.terms import Literals, Sum, Term, Terms, Type, Var
from fzncc.passes.analysis.graph import constraints
from fzncc.passes.editing import Rewrite, with_replacements
from fzncc.passes.simplify.fold_constants import fold
from fzncc.passes.simplify.folding import Folder
from fzncc.passes.simplify.tidying import apply_and_tidy

LARGEST_STEP = 2**40  # of a lookup that becomes a coefficient, which must stay far from overflow
_BOOL = Type.BOOL  # an enum looks its members up slowly


def run(module: Module) -> None:
    variables: list[Var] = module.variables
    integer = Type.INT
    for var in variables:
        if var.type is integer and var.domain.ranges == BOOLEANS.ranges:
            var.type = _BOOL
    replacements: dict[Statement, list[Statement]] = {}
    stated: set[tuple[Var, ...]] = set()
    candidates: list[Statement] = module.with_op(LE, TIMES, MIN, MAX, LOOKUP, COUNT)
    soft = Role.SOFT
    for statement in candidates:
        if statement.role is soft and are_flags(statement.inputs):
            plainer = _as_clauses(statement, stated) if statement.op is LE else _as_logic(statement)
            if plainer is not None:
                replacements[statement] = plainer
    if replacements:
        module.statements = with_replacements(module.statements, replacements)
        fold(module, Folder(module), _to_simplify(replacements))
    _negate_literals(module)
    _join_bounds(module)


def _negate_literals(module: Module) -> None:
    equations: list[Statement] = constraints(module, EQ)
    opposites: dict[Term, Var] = {}
    for statement in equations:
        form: Sum = statement.args.form
        hint = statement.hint
        is_complement = len(form.variables) == 2 and form.coefficients == (-form.constant, -form.constant)
        if is_complement and hint is not None and hint in form.variables and are_flags(form.variables):
            opposites[hint] = form.variables[form.variables[0] is hint]
    opposites = {flag: other for flag, other in opposites.items() if other not in opposites}
    junctions: list[Statement] = module.with_op(CLAUSE, AND) if opposites else []
    rewrite = Rewrite(module, Role.SOFT)
    for junction in junctions:
        if has_any(junction.inputs, opposites):
            positive, negative = junction.args.literals.sides
            literals = Literals(_side(positive, negative, opposites), _side(negative, positive, opposites))
            rewrite.replace(junction, junction.rewritten(junction.op, (literals,)))
    apply_and_tidy(rewrite)


def _side(own: Terms, other: Terms, opposites: dict[Term, Var]) -> Terms:
    return tuple([x for x in own if x not in opposites] + [opposites[x] for x in other if x in opposites])


def are_flags(variables: tuple[Var, ...]) -> bool:
    for var in variables:  # noqa: SIM110 (compiled, a loop is much faster than a generator)
        if var.type is not _BOOL or var.domain.low == var.domain.high:
            return False
    return True


def _to_simplify(replacements: dict[Statement, list[Statement]]) -> dict[Var, None]:
    """The results of the functions that were rewritten. The clauses are as simple as they can be."""
    return {var: None for old in replacements if old.op is not LE for var in old.outputs or old.inputs}


def _as_clauses(inequality: Statement, stated: set[tuple[Var, ...]]) -> list[Statement] | None:
    """Only where pairs of literals say it all. `stated` keeps `a -> c` from being written once for each `b`."""
    if not inequality.must_hold or not 2 <= len(inequality.inputs) <= 3:
        return None
    form: Sum = inequality.args.form
    if len(form.variables) == 2:
        least, weights = form.bounds()[0], [abs(c) for c in form.coefficients]
        if least + max(weights) > 0 or least + sum(weights) <= 0:
            return None
        positive = tuple([var for c, var in form.items() if c < 0])
        return [_clause(inequality, positive, tuple([var for c, var in form.items() if c > 0]))]
    if form.constant or sorted(form.coefficients) != [-1, 1, 1]:
        return None
    bound = form.variables[form.coefficients.index(-1)]
    terms = form.without(bound).variables
    clauses = [_clause(inequality, (), terms)]
    for term in terms:
        if (term, bound) not in stated:
            stated.add((term, bound))
            clauses.append(_clause(inequality, (bound,), (term,)))
    return clauses


def _clause(source: Statement, positive: tuple[Var, ...], negative: tuple[Var, ...]) -> Statement:
    return Statement(CLAUSE, (Literals(positive, negative),), TRUE, source.role, source.line)


def _as_logic(function: Statement) -> list[Statement] | None:
    op, args, inputs = function.op, function.args, function.inputs
    if op is COUNT:
        if args.y not in (0, 1):
            return None
        ones = Sum.of([(1, x) for x in inputs])
        counted = ones if args.y else ones.scaled(-1).shifted(len(inputs))
        return [equation(function, counted.shifted(args.xs.count(args.y)))]
    if op is LOOKUP:
        at_zero, at_one = (compute(function, dict.fromkeys(inputs, value)) for value in (0, 1))
        if not inputs or not at_zero or not at_one or max(abs(at_zero[0]), abs(at_one[0])) > LARGEST_STEP:
            return None
        return [equation(function, Sum.of([(at_one[0] - at_zero[0], inputs[0])], at_zero[0]))]
    terms = tuple(args) if op is TIMES else args.xs
    if len(terms) != len(inputs) or not function.outputs or not are_flags(function.outputs):
        return None
    return [function.rewritten(CLAUSE if op is MAX else AND, (Literals(inputs),))]


def _join_bounds(module: Module) -> None:
    inequalities: list[Statement] = constraints(module, LE)
    counts: dict[tuple[frozenset[Var], int, int], Statement] = {}
    rewrite = Rewrite(module, Role.SOFT)
    for statement in inequalities:
        form: Sum = statement.args.form
        is_count = len(form.variables) > 2 and form.coefficients.count(form.coefficients[0]) == len(form.variables)
        if is_count and statement.role is Role.SOFT and are_flags(form.variables):
            flags = frozenset(form.variables)
            if opposite := counts.pop((flags, -form.coefficients[0], -form.constant), None):
                rewrite.replace(opposite, opposite.rewritten(EQ, (opposite.args.form,)))
                rewrite.remove([statement])
            else:
                counts[flags, form.coefficients[0], form.constant] = statement
    rewrite.apply()
