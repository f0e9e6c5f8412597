"""Sets. `expand-sets` later turns their variables into Booleans."""

from fzncc.frontend.builtins.registry import builtin, function, predicate
from fzncc.frontend.emitter import Emitter
from fzncc.frontend.symbols import Shape
from fzncc.ir.domain import Domain
from fzncc.ir.ops.logic import CLAUSE, IN
from fzncc.ir.ops.sets import (
    SET_CARD,
    SET_DIFF,
    SET_EQ,
    SET_IN,
    SET_INTERSECT,
    SET_LESS,
    SET_SUBSET,
    SET_SYMDIFF,
    SET_UNION,
)
from fzncc.ir.terms import Literals, SetTerm, Term

TWO_SETS = (Shape.VAR_SET,) * 2

builtin("set_card", Shape.VAR_SET, Shape.VAR_INT)(function(SET_CARD))
builtin("set_eq", *TWO_SETS)(predicate(SET_EQ))
builtin("set_subset", *TWO_SETS)(predicate(SET_SUBSET))
builtin("set_superset", *TWO_SETS)(lambda emit, a, b: emit.require(SET_SUBSET, b, a))
builtin("set_le", *TWO_SETS)(predicate(SET_LESS, 0))
builtin("set_lt", *TWO_SETS)(predicate(SET_LESS, 1))

for _op in (SET_UNION, SET_INTERSECT, SET_DIFF, SET_SYMDIFF):
    builtin(_op.name, *TWO_SETS, Shape.VAR_SET)(function(_op))


@builtin("set_in", Shape.VAR_INT, Shape.VAR_SET)
def _membership(emit: Emitter, x: Term, values: SetTerm) -> None:
    emit.require(IN if isinstance(values, Domain) else SET_IN, x, values)


@builtin("set_ne", *TWO_SETS)
def _differ(emit: Emitter, a: SetTerm, b: SetTerm) -> None:
    emit.require(CLAUSE, Literals((), (emit.value(SET_EQ, a, b),)))
