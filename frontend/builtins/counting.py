"""Global constraints on how often values occur. Cardinalities and bin packing are all `loads`."""

from collections.abc import Iterable

from fzncc.frontend.builtins.integers import comparison
from fzncc.frontend.builtins.registry import builtin, check_lengths, function, predicate
from fzncc.frontend.emitter import Emitter, Lowering
from fzncc.frontend.symbols import Shape
from fzncc.ir.domain import EMPTY, INT_MAX, Domain
from fzncc.ir.errors import InputError
from fzncc.ir.ops.counting import ALL_DIFFERENT, AMONG, COUNT, LOADS, MEMBER, NVALUE
from fzncc.ir.ops.linear import LE
from fzncc.ir.ops.packing import CUMULATIVE
from fzncc.ir.terms import Sum, Term, domain_of

Terms = tuple[Term, ...]
Constants = tuple[int, ...]

SPARE_BINS = 1000
"""With more possible bins than the items and these, `bin_packing` keeps no load for each."""

builtin("all_different_int all_different alldifferent", Shape.VAR_INTS)(predicate(ALL_DIFFERENT, EMPTY))
builtin("alldifferent_except", Shape.VAR_INTS, Shape.SET)(predicate(ALL_DIFFERENT))
builtin("alldifferent_except_0", Shape.VAR_INTS)(predicate(ALL_DIFFERENT, Domain.between(0, 0)))
builtin("member_int", Shape.VAR_INTS, Shape.VAR_INT)(predicate(MEMBER))
builtin("member_bool", Shape.VAR_BOOLS, Shape.VAR_BOOL)(predicate(MEMBER))
builtin("nvalue", Shape.VAR_INT, Shape.VAR_INTS)(lambda emit, n, xs: emit.equate(n, NVALUE, xs))
builtin("among", Shape.VAR_INT, Shape.VAR_INTS, Shape.SET)(lambda emit, n, *args: emit.equate(n, AMONG, *args))
builtin("count_eq count", Shape.VAR_INTS, Shape.VAR_INT, Shape.VAR_INT)(function(COUNT))


def _compared_count(relation: str) -> Lowering:
    """`count_leq(xs, y, c)` says `c <= count(xs, y)`."""
    compare = comparison(relation)
    return lambda emit, xs, y, bound: compare(emit, bound, emit.value(COUNT, xs, y))


for _name, _relation in {"neq": "ne", "leq": "le", "lt": "lt", "geq": "ge", "gt": "gt"}.items():
    builtin(f"count_{_name}", Shape.VAR_INTS, Shape.VAR_INT, Shape.VAR_INT)(_compared_count(_relation))


def _require_among(emit: Emitter, xs: Terms, values: Iterable[int]) -> None:
    allowed = Domain.of(values)
    for x in xs:
        emit.require_in(x, allowed)


@builtin("global_cardinality", Shape.VAR_INTS, Shape.INTS, Shape.VAR_INTS)
def _cardinalities(emit: Emitter, xs: Terms, cover: Constants, counts: Terms) -> None:
    check_lengths(values=cover, counts=counts)
    count_of: dict[int, Term] = {}
    for value, count in zip(cover, counts, strict=True):
        if count_of.setdefault(value, count) != count:
            emit.require_equal(count_of[value], count)
    if len(count_of) < len(cover):  # MiniZinc bounds the total, which says more only if a value is repeated
        emit.require(LE, Sum.of([(1, count) for count in counts], -len(xs)))
    emit.equate_all(list(count_of.values()), LOADS, xs, (1,) * len(xs), tuple(count_of))


@builtin("global_cardinality_closed", Shape.VAR_INTS, Shape.INTS, Shape.VAR_INTS)
def _closed_cardinalities(emit: Emitter, xs: Terms, cover: Constants, counts: Terms) -> None:
    _require_among(emit, xs, cover)
    _cardinalities(emit, xs, cover, counts)


@builtin("global_cardinality_low_up", Shape.VAR_INTS, Shape.INTS, Shape.INTS, Shape.INTS)
def _bounded_cardinalities(emit: Emitter, xs: Terms, cover: Constants, lows: Constants, highs: Constants) -> None:
    check_lengths(values=cover, minima=lows, maxima=highs)
    allowed: dict[int, Domain] = {}
    for value, low, high in zip(cover, lows, highs, strict=True):
        between = Domain.between(low, high)
        allowed[value] = allowed.get(value, between) & between
    emit.confine(list(allowed.values()), LOADS, xs, (1,) * len(xs), tuple(allowed))


@builtin("global_cardinality_low_up_closed", Shape.VAR_INTS, Shape.INTS, Shape.INTS, Shape.INTS)
def _closed_bounded_cardinalities(
    emit: Emitter, xs: Terms, cover: Constants, lows: Constants, highs: Constants
) -> None:
    _require_among(emit, xs, cover)
    _bounded_cardinalities(emit, xs, cover, lows, highs)
    if sum(lows) > len(xs):
        emit.fail()


def _check_items(bins: Terms, weights: Constants) -> None:
    check_lengths(items=bins, weights=weights)
    if min(weights, default=0) < 0:
        raise InputError(f"the weight {min(weights)} is negative")


def _numbered_bins(emit: Emitter, bins: Terms, weights: Constants, first: int, count: int) -> Constants:
    _check_items(bins, weights)
    numbers = tuple(range(first, first + count))
    _require_among(emit, bins, numbers)
    return numbers


@builtin("bin_packing", Shape.INT, Shape.VAR_INTS, Shape.INTS)
def _equal_bins(emit: Emitter, capacity: int, bins: Terms, weights: Constants) -> None:
    _check_items(bins, weights)
    numbers = Domain.covering(span for item in bins for span in domain_of(item).ranges)
    if numbers.size > len(bins) + SPARE_BINS:
        emit.require(CUMULATIVE, bins, (1,) * len(bins), weights, capacity)
    else:
        emit.confine([Domain.between(-INT_MAX, capacity)] * numbers.size, LOADS, bins, weights, tuple(numbers))


@builtin("bin_packing_capa", Shape.INTS, Shape.VAR_INTS, Shape.INTS, Shape.INT)
def _unequal_bins(emit: Emitter, capacities: Constants, bins: Terms, weights: Constants, first: int) -> None:
    numbers = _numbered_bins(emit, bins, weights, first, len(capacities))
    emit.confine([Domain.between(-INT_MAX, capacity) for capacity in capacities], LOADS, bins, weights, numbers)


@builtin("bin_packing_load", Shape.VAR_INTS, Shape.VAR_INTS, Shape.INTS, Shape.INT)
def _loads(emit: Emitter, loads: Terms, bins: Terms, weights: Constants, first: int) -> None:
    emit.equate_all(loads, LOADS, bins, weights, _numbered_bins(emit, bins, weights, first, len(loads)))
