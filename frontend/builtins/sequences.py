"""Global constraints on a whole sequence: permutations, orders, tables and automata.

FlatZinc's arrays count from 1, so the library passes the model's first index where values are positions.
"""

from fzncc.frontend.builtins.registry import builtin, check_lengths, predicate
from fzncc.frontend.emitter import Emitter
from fzncc.frontend.symbols import Shape
from fzncc.ir.ops.extensional import REGULAR, TABLE
from fzncc.ir.ops.ordering import INCREASING, LEX_LESS, VALUE_PRECEDE_CHAIN
from fzncc.ir.ops.permutations import CIRCUIT, INVERSE, SUBCIRCUIT
from fzncc.ir.terms import Term

for _op in (CIRCUIT, SUBCIRCUIT):
    builtin(_op.name, Shape.VAR_INTS)(predicate(_op, 1))
    builtin(_op.name, Shape.VAR_INTS, Shape.INT)(predicate(_op))

for _type, _xs, _constants in (("int", Shape.VAR_INTS, Shape.INTS), ("bool", Shape.VAR_BOOLS, Shape.BOOLS)):
    builtin(f"table_{_type}", _xs, _constants)(predicate(TABLE))
    builtin(f"increasing_{_type}", _xs)(predicate(INCREASING, 0))
    builtin(f"strictly_increasing_{_type}", _xs)(predicate(INCREASING, 1))
    builtin(f"lex_lesseq_{_type}", _xs, _xs)(predicate(LEX_LESS, 0))
    builtin(f"lex_less_{_type}", _xs, _xs)(predicate(LEX_LESS, 1))

builtin("regular", Shape.VAR_INTS, Shape.INT, Shape.INT, Shape.INTS, Shape.INT, Shape.SET)(predicate(REGULAR))


@builtin("value_precede_int", Shape.INT, Shape.INT, Shape.VAR_INTS)
def _value_precede(emit: Emitter, earlier: int, later: int, xs: tuple[Term, ...]) -> None:
    emit.require(VALUE_PRECEDE_CHAIN, (earlier, later), xs)


@builtin("inverse", Shape.VAR_INTS, Shape.VAR_INTS)
@builtin("inverse", Shape.VAR_INTS, Shape.VAR_INTS, Shape.INT, Shape.INT)
def _inverse(emit: Emitter, xs: tuple[Term, ...], ys: tuple[Term, ...], first_x: int = 1, first_y: int = 1) -> None:
    check_lengths(values=xs, positions=ys)
    emit.require(INVERSE, xs, ys, first_x, first_y)
