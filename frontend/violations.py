"""Soft constraints: how far a Boolean is from true, as an integer that the model can use.

The amount is built from ordinary operations, so it has an exact value that the final check can confirm.
"""

from collections.abc import Iterable
from itertools import pairwise

from fzncc.frontend.conflicts import conflicts
from fzncc.frontend.emitter import Emitter, difference
from fzncc.ir.ops.arithmetic import ABS
from fzncc.ir.ops.counting import ALL_DIFFERENT, ALL_EQUAL, AMONG, NVALUE
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.linear import EQ, LE, LINEAR, NE
from fzncc.ir.ops.logic import AND, CLAUSE, IN
from fzncc.ir.ops.ordering import INCREASING
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Term, Var

MAX_DEPTH = 50
"""Of the Boolean structure that is graded. What lies deeper counts 1."""


def state_violations(emit: Emitter) -> None:
    """Runs after the last item, because the constraint that a Boolean stands for may come after its use."""
    distances = _Distances(emit)
    for line, truth, most, amount in emit.violations:
        emit.line, emit.hint = line, amount if isinstance(amount, Var) else None
        emit.equate(amount, MIN, (distances.to(True, truth), most))


class _Distances:
    def __init__(self, emit: Emitter) -> None:
        self.emit = emit
        self.meanings = {s.results[0]: s for s in reversed(emit.module.statements) if s.op.is_predicate}
        self.known: dict[tuple[bool, Var], Term] = {}

    def to(self, wanted: bool, truth: Term, depth: int = 0) -> Term:
        """0 where the Boolean is as wanted, and positive elsewhere."""
        if not isinstance(truth, Var):
            return int(truth != wanted)
        if (wanted, truth) not in self.known:
            # Entered first, so that a Boolean whose meaning leads back to itself ends there.
            flat = self.known[wanted, truth] = self._linear(difference(1, truth)) if wanted else truth
            if truth in self.meanings and depth < MAX_DEPTH:
                self.known[wanted, truth] = self._graded(wanted, self.meanings[truth], flat, depth + 1)
        return self.known[wanted, truth]

    def _graded(self, wanted: bool, meaning: Statement, flat: Term, depth: int) -> Term:
        op, args = meaning.op, meaning.args
        if op in (AND, CLAUSE):
            parts = [self.to(wanted, term, depth) for term in args.literals.positive]
            parts += [self.to(not wanted, term, depth) for term in args.literals.negative]
            if (op is AND) == wanted:
                return self._total(parts)
            return self.emit.value(MIN, tuple(parts)) if parts else flat
        if op is LE:
            return self._excess(args.form if wanted else args.form.scaled(-1).shifted(1))
        if op is (EQ if wanted else NE):
            return self.emit.value(ABS, self._linear(args.form))
        return self._of_global(meaning, flat) if wanted else flat

    def _of_global(self, meaning: Statement, flat: Term) -> Term:
        op, args, value = meaning.op, meaning.args, self.emit.value
        if op is IN and args.values:
            x, values = args.x, args.values
            return value(MAX, (flat, self._linear(difference(values.low, x)), self._linear(difference(x, values.high))))
        if op is ALL_DIFFERENT and args.exempt.size <= len(args.xs):
            xs, exempt = args.xs, args.exempt
            exempted = value(AMONG, xs, exempt) if exempt else 0
            return self._linear(Sum.of(((-1, value(NVALUE, (*xs, *exempt))), (-1, exempted)), len(xs) + exempt.size))
        if op is ALL_EQUAL and args.xs:
            return self._linear(difference(value(NVALUE, args.xs), 1))
        if op is INCREASING:
            return self._total([self._excess(difference(a, b, args.strict)) for a, b in pairwise(args.xs)])
        parts = conflicts(self.emit, meaning)
        return value(MAX, (flat, self._total(parts))) if parts else flat

    def _linear(self, form: Sum) -> Term:
        return self.emit.value(LINEAR, form)

    def _excess(self, form: Sum) -> Term:
        return self.emit.value(MAX, (self._linear(form), 0))

    def _total(self, parts: Iterable[Term]) -> Term:
        return self._linear(Sum.of((1, part) for part in parts))
