"""Keeps the search within 64 bits. Where that costs solutions, nothing can be proven any more."""

from collections.abc import Container, Iterable, Mapping
from functools import cached_property
from itertools import chain

from fzncc.ir.domain import INT_MAX, UNBOUNDED, Domain
from fzncc.ir.errors import InputError
from fzncc.ir.module import Module, Preserves, Remark
from fzncc.ir.naming import name_of, nearest_name
from fzncc.ir.operation import SATURATED, Kind
from fzncc.ir.ops.arithmetic import magnitude
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.logic import IN
from fzncc.ir.statement import Role, Statement, has_any
from fzncc.ir.terms import Sum, Term, Type, Var
from fzncc.passes.editing import Rewrite

LEAST_INVENTED_SPAN = 1_000_000
SMALL = 2**20
"""Any file's sums fit while its coefficients and values are all below this."""
_SMALL_WEIGHT = SATURATED // SMALL


def bound_decisions(module: Module, defined: Container[Var]) -> None:
    """An unbounded decision gets a range that is wide for the numbers in the model."""
    variables: list[Var] = module.variables
    unbounded = [var for var in variables if var.domain.is_unbounded and var not in defined]
    if not unbounded:
        return
    span = max(LEAST_INVENTED_SPAN, 2 * _largest_number(module))
    for var in unbounded:
        nearest = min(max(0, var.domain.low), var.domain.high)
        if abs(nearest) > SATURATED:
            raise _too_large(module, [var], 0)
        low = var.domain.low if var.domain.low >= -UNBOUNDED else max(nearest - span, -SATURATED)
        high = var.domain.high if var.domain.high <= UNBOUNDED else min(nearest + span, SATURATED)
        if not (invented := var.domain & Domain.between(low, high)):
            raise _too_large(module, [var], 0)
        if invented != var.domain:
            var.domain = invented
            module.preserve_at_most(Preserves.NOTHING)
            text = f"{name_of(module, var)} is unbounded, so only {invented} is searched: give it a domain"
            module.remarks.append(Remark(0, text))


def _largest_number(module: Module) -> int:
    numbers = [bound for var in module.variables for bound in (var.domain.low, var.domain.high)]
    for statement in module.statements:
        numbers += [
            arg.constant if isinstance(arg, Sum) else arg for arg in statement.args if isinstance(arg, Sum | int)
        ]
    return max((abs(number) for number in numbers if abs(number) <= UNBOUNDED // 2), default=0)


def give_up_beyond(module: Module, var: Var, possible: Domain, most: int, line: int) -> None:
    """Hold a variable to a magnitude, though solutions may have any of its possible values."""
    fitting = Domain.between(-most, most)
    if not var.domain & fitting:
        raise _too_large(module, [var], line)
    if not var.domain & possible <= fitting:
        _give_up(module, var, most, line)
    var.domain &= fitting


def _give_up(module: Module, var: Var, most: int, line: int) -> None:
    module.preserve_at_most(Preserves.NOTHING)
    module.remarks.append(Remark(line, f"{name_of(module, var)} is held within {-most}..{most} to fit 64 bits"))


def _too_large(module: Module, variables: Iterable[Var], line: int) -> InputError:
    name = nearest_name(module, variables)
    what = f"the values of {name}, or what is computed from them," if name else "the numbers of this constraint"
    return InputError(f"{what} are too large for the search, which computes within -2^62..2^62", line)


class Fitting(Rewrite):
    """Gathers the definitions and guards of the widened module."""

    def __init__(self, module: Module, declared: Mapping[Var, Domain]) -> None:
        super().__init__(module, Role.DEF)
        self.declared = declared  # of the variables that are widened: where solutions have them
        self.guards: list[Statement] = []
        variables: list[Var] = module.variables
        self._large = {var for var in variables if var.domain.high > SMALL or var.domain.low < -SMALL}

    def is_literal(self, var: Var) -> bool:
        return var.type is Type.BOOL or var in self._literals

    @cached_property
    def _literals(self) -> set[Var]:
        """An integer in 0..1 may stand for a Boolean."""
        readers = [s for s in self.module.statements if Kind.LITERALS in s.op.kinds]
        truths = [s.outputs for s in self.module.statements if s.op.is_predicate]
        return set(chain(*[reader.inputs for reader in readers], *truths))

    def held(self, definition: Statement, low: int, high: int) -> Domain:
        """The range that the search computes in, given an operation's bounds."""
        if definition.op.saturates:
            low, high = (min(max(bound, -SATURATED), SATURATED) for bound in (low, high))
        if max(-low, high) > INT_MAX:
            raise _too_large(self.module, definition.outputs + definition.inputs, definition.line)
        return Domain.between(low, high)

    def widen(self, var: Var, domain: Domain) -> None:
        var.domain = domain
        if domain.high > SMALL or domain.low < -SMALL:
            self._large.add(var)

    def clamp(self, var: Var, source: Var, line: int) -> None:
        """Define `var` as the value within its bounds that is nearest to `source`."""
        self.line = line
        low, high = var.domain.low, var.domain.high
        args: tuple[Term, Term] = self.value(MAX, (source, low)), high
        self.state(var, MIN, args)
        self.widen(var, Domain.between(*MIN.bounds(args)))

    def all_fitted(self, statements: list[Statement]) -> list[Statement]:
        linear = Kind.SUM
        return [self.fitted(each) if linear in each.op.kinds else each for each in statements]

    def fitted(self, statement: Statement) -> Statement:
        """With the largest terms of its linear forms clamped, if a total could overflow."""
        if Kind.SUM not in statement.op.kinds:
            return statement
        for form in statement.args:
            if isinstance(form, Sum) and not self._is_small(form) and (clamped := self._fit(form, statement.line)):
                results = statement.results
                statement = statement.substituted(clamped)
                statement = statement.rewritten(statement.op, statement.args, results)
        return statement

    def _is_small(self, form: Sum) -> bool:
        weight = abs(form.constant)
        for coefficient in form.coefficients:
            weight += abs(coefficient)
        return weight < _SMALL_WEIGHT and not has_any(form.variables, self._large)

    def _fit(self, form: Sum, line: int) -> dict[Var, Var]:
        """The small terms take the room that they need, and the others share what is left."""
        room = SATURATED - abs(form.constant)
        if room < 0 or max(map(abs, form.coefficients), default=0) > SATURATED:
            raise _too_large(self.module, form.variables, line)
        terms = sorted(form.items(), key=lambda term: abs(term[0]) * magnitude(term[1]))
        clamped = {}
        for position, (coefficient, var) in enumerate(terms):
            most = room // (len(terms) - position) // abs(coefficient)
            if magnitude(var) > most:
                clamped[var] = self._clamped_copy(var, most, line)
            room -= abs(coefficient) * min(most, magnitude(var))
        return clamped

    def _clamped_copy(self, var: Var, most: int, line: int) -> Var:
        declared, fitting = self.declared.get(var, var.domain), Domain.between(-most, most)
        if not declared & fitting:
            raise _too_large(self.module, [var], line)
        if not declared <= fitting:
            _give_up(self.module, var, most, line)
            self.guards.append(Statement(IN, (var, var.domain & fitting), role=Role.GUARD, line=line))
        copy = self.module.fresh("clamped", Type.INT, declared & fitting)
        self.clamp(copy, var, line)
        return copy
