"""Global constraints on tasks and boxes."""

from fzncc.frontend.builtins.registry import builtin, check_lengths, predicate
from fzncc.frontend.emitter import Emitter, Lowering
from fzncc.frontend.symbols import Shape
from fzncc.ir.domain import INT_MAX, Domain
from fzncc.ir.ops.packing import CUMULATIVE, DIFFN, DISJUNCTIVE
from fzncc.ir.terms import Term

Terms = tuple[Term, ...]

NOT_NEGATIVE = Domain.between(0, INT_MAX)

builtin("cumulative", *[Shape.VAR_INTS] * 3, Shape.VAR_INT)(predicate(CUMULATIVE))
builtin("diffn", *[Shape.VAR_INTS] * 4)(predicate(DIFFN, 1))
builtin("diffn_nonstrict", *[Shape.VAR_INTS] * 4)(predicate(DIFFN, 0))


def _disjunctive(strict: int) -> Lowering:
    def lower(emit: Emitter, starts: Terms, durations: Terms, present: Terms | None = None) -> None:
        check_lengths(starts=starts, durations=durations)
        for duration in durations:
            emit.require_in(duration, NOT_NEGATIVE)
        emit.require(DISJUNCTIVE, starts, durations, (1,) * len(starts) if present is None else present, strict)

    return lower


for _name, _strict in {"disjunctive": 0, "disjunctive_strict": 1}.items():
    builtin(_name, Shape.VAR_INTS, Shape.VAR_INTS)(_disjunctive(_strict))
    builtin(f"optional_{_name}", Shape.VAR_INTS, Shape.VAR_INTS, Shape.VAR_BOOLS)(_disjunctive(_strict))
