"""Proves that renaming some values of an array turns each solution into a solution that is no worse.

Each variable gets a signature that says how it is computed. A renaming permutes the signatures of the tests and loads
of those values. If the constraints' signatures are the same set as before, so is the model.
"""

from collections import Counter
from collections.abc import Hashable, Iterable
from typing import Any

from fzncc.ir.module import Goal, Module
from fzncc.ir.ops.counting import ALL_DIFFERENT, LOADS, NVALUE
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.linear import EQ, LINEAR, NE
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Literals, Sum, Term, Var
from fzncc.passes.symmetry.orderings import Ordering


class _AsymmetryError(Exception):
    """A statement reads a value of the array as a number."""


def is_invariant(
    module: Module, ordering: Ordering, definitions: list[Statement], constraints: list[Statement]
) -> bool:
    """For the statements that depend on the array. An exchange and a rotation together make every renaming."""
    values = list(ordering.values)
    renamings = [values, [values[1], values[0], *values[2:]], values[1:] + values[:1]]
    signer = _Signer(module, ordering)
    try:
        models = [signer.model(dict(zip(values, each, strict=True)), definitions, constraints) for each in renamings]
    except _AsymmetryError:
        return False
    return models[0] == models[1] == models[2]


class _Signer:
    def __init__(self, module: Module, ordering: Ordering) -> None:
        self.module, self.ordering, self.xs = module, ordering, set(ordering.xs)
        self.numbers: dict[Hashable, int] = {}  # a short signature for each long one
        self.signatures: dict[Term, Hashable] = {}

    def model(self, renaming: dict[int, int], definitions: list[Statement], constraints: list[Statement]) -> Hashable:
        self.signatures = {}
        for definition in definitions:
            for place, result in enumerate(definition.results):
                if definition.op is LOADS and not self.xs.isdisjoint(definition.inputs):
                    self._check_symmetric(definition.args.xs)
                    value = definition.args.bins[place]
                    meaning: Hashable = definition, renaming.get(value, value)
                else:
                    meaning = self._statement(definition, renaming), place
                domain = result.domain if isinstance(result, Var) else result
                self.signatures[result] = "defined", self.numbers.setdefault((meaning, domain), len(self.numbers))
        stated = {(self._statement(each, renaming), self._operand(each.results), each.role) for each in constraints}
        return frozenset(stated), frozenset(self.signatures.values()), self._operand(self.module.objective)

    def _statement(self, statement: Statement, renaming: dict[int, int]) -> Hashable:
        op, args = statement.op, statement.args
        if self.xs.isdisjoint(statement.inputs):
            return (op, frozenset(map(self._operand, args.xs))) if op in (MAX, MIN) else (op, *map(self._operand, args))
        if op in (EQ, NE) and args.form.coefficients == (1,):
            return op, statement.inputs[0], renaming.get(-args.form.constant, -args.form.constant)
        if op in (EQ, NE) and args.form.coefficients in ((1, -1), (-1, 1)) and not args.form.constant:
            self._check_symmetric(statement.inputs)
        elif op is NVALUE or (op is ALL_DIFFERENT and not any(value in args.exempt for value in renaming)):
            self._check_symmetric(args.xs)
        elif op is MAX and self.ordering.fills_from_below and self._only_falls(statement.outputs[0]):
            least = self._least(statement.outputs[0])
            if any(x.domain.high > least for x in self.xs.difference(statement.inputs)):
                raise _AsymmetryError
        else:
            raise _AsymmetryError
        return statement

    def _check_symmetric(self, terms: tuple[Term, ...]) -> None:
        """Terms that are compared with each other must be renamed together, or have none of the values."""
        values = self.ordering.values
        for term in terms:
            low, high = (term.domain.low, term.domain.high) if isinstance(term, Var) else (term, term)
            if term not in self.xs and (term in self.signatures or (low <= values[-1] and high >= values[0])):
                raise _AsymmetryError

    def _only_falls(self, greatest: Var) -> bool:
        """Is the greatest value only minimised, perhaps with an offset? The renaming can then only improve it."""
        module, var = self.module, greatest
        readers = [each for each in module.uses(var) if var in each.inputs and each not in self.ordering.constraints]
        if len(readers) == 1 and readers[0].op is LINEAR and readers[0].args.form.coefficients == (1,):
            var = readers[0].outputs[0]
            readers = [each for each in module.uses(var) if var in each.inputs]
        is_open_below = all(
            each.domain.low <= self._least(each) and not each.domain.has_holes for each in (greatest, var)
        )
        return module.goal is Goal.MINIMIZE and var is module.objective and not readers and is_open_below

    def _least(self, var: Var) -> int:
        definition = next(each for each in self.module.uses(var) if var in each.outputs)
        return definition.op.image(definition.args)[0].low

    def _operand(self, operand: Any) -> Hashable:
        if isinstance(operand, Sum):
            return _bag([(c, self._operand(var)) for c, var in operand.items()]), operand.constant
        if isinstance(operand, Literals):
            return tuple([_bag(map(self._operand, side)) for side in operand.sides])
        if isinstance(operand, tuple):
            return tuple(map(self._operand, operand))
        signature: Hashable = self.signatures.get(operand, operand) if isinstance(operand, Var) else operand
        return signature


def _bag(items: Iterable[Hashable]) -> Hashable:
    return frozenset(Counter(items).items())
