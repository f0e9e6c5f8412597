"""Whether HiGHS is worth loading for a problem. This is asked before anything else of `linear/` is imported."""

from fzncc.folded import Folded
from fzncc.ir.module import Goal
from fzncc.ir.ops.access import ELEMENT, ELEMENT2D, LOOKUP2D
from fzncc.ir.ops.arithmetic import TIMES
from fzncc.ir.ops.counting import ALL_DIFFERENT
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.linear import EQ, LE, NE
from fzncc.ir.ops.logic import CLAUSE, XOR
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Var

MOST_TERMS = 400_000  # in the statements of an integer model; writing its rows takes about 2 microseconds for each
WEAK_SHARE = 0.15  # of the terms that may be in statements whose relaxation says next to nothing
# Short rows such as `x + y <= 1` or `x + y + z >= 1` all hold where every variable is a half. With many more of them
# than variables, the relaxation is slow, and lands there.
SHORT_ROW = 4  # in terms
SHORT_ROWS_SHARE = 0.8  # of the terms
SHORT_ROWS_PER_VARIABLE = 2


def size_of(folded: Folded) -> int:
    return sum(map(_size, folded.statements))


def _size(statement: Statement) -> int:
    """An `all_different` takes a column for each value of each variable."""
    if statement.op is ALL_DIFFERENT:
        return sum(min(var.domain.size, MOST_TERMS) for var in statement.inputs)
    return 3 + len(statement.inputs)


def relaxation_may_help(folded: Folded) -> bool:
    """For a model with no free floats. Disjunctions of tasks and disequations leave a relaxation nothing to say."""
    if folded.goal is Goal.SATISFY or len(folded.statements) > MOST_TERMS // 4:
        return False
    size = size_of(folded)
    computed = {each.hint for each in folded.statements}
    weak = [each for each in folded.statements if _is_weak(each, computed)]
    if size > MOST_TERMS or sum(map(_size, weak)) > WEAK_SHARE * size:
        return False
    short = list(filter(_is_short_count, folded.statements))
    counted = {var for each in short for var in each.inputs}
    if sum(map(_size, short)) > SHORT_ROWS_SHARE * size and len(short) > SHORT_ROWS_PER_VARIABLE * len(counted):
        return False
    from fzncc.linear.formulation import ENCODINGS

    return ENCODINGS.keys() >= {statement.op for statement in folded.statements}


def _is_weak(statement: Statement, computed: set[Var | None]) -> bool:
    op = statement.op
    if op is ALL_DIFFERENT:  # on decisions it is an assignment, which relaxes well
        return not computed.isdisjoint(statement.inputs)
    if op is NE or (statement.is_reified and (op is LE or op is EQ)):
        return len(statement.inputs) > 1
    return op in (ELEMENT, ELEMENT2D, LOOKUP2D, TIMES, MAX, MIN, XOR) and len(statement.inputs) > 1


def _is_short_count(statement: Statement) -> bool:
    if not 2 <= len(statement.inputs) <= SHORT_ROW or not statement.must_hold:
        return False
    if statement.op is CLAUSE:
        return not (statement.args.literals.positive and statement.args.literals.negative)
    return statement.op is LE and set(statement.args.form.coefficients) in ({1}, {-1})
