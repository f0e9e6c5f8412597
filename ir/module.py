"""A whole problem in the IR."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import Enum, IntEnum
from typing import Any, NamedTuple

from fzncc.ir.domain import EMPTY, INTEGERS, Domain, Range
from fzncc.ir.index import StatementIndex
from fzncc.ir.operation import Kind, Operation
from fzncc.ir.statement import Statement
from fzncc.ir.terms import FloatTerm, SetTerm, Term, Type, Var


class Preserves(IntEnum):
    """What the module still has of the input's solutions. A pass can only lower it."""

    NOTHING = 0  # nothing can be proven
    OPTIMUM = 1  # an optimal solution, if there is any
    SOLUTIONS = 2  # every solution, as seen on the outputs


class Goal(Enum):
    SATISFY = "satisfy"
    MINIMIZE = "minimize"
    MAXIMIZE = "maximize"


class Output(NamedTuple):
    name: str
    type: Type
    index_sets: tuple[Range, ...] | None  # None for a scalar
    terms: tuple[FloatTerm | SetTerm, ...]


class FloatObjective(NamedTuple):
    """What a scaled objective stands for: `term` is the objective times `unit`, give or take `error`."""

    term: FloatTerm
    unit: float
    error: float


class Branching(NamedTuple):
    """How a search annotation branches on a variable, in MiniZinc's words."""

    stage: int  # the annotation's place in a `seq_search`
    variable_choice: str = "input_order"
    value_choice: str = "indomain_min"


class Remark(NamedTuple):
    """Why a pass left something as it was, for `fzncc explain`."""

    line: int
    text: str
    is_tentative: bool = False  # it lapses if the constraints from that line are dropped
    advice: str = ""  # what to write instead, where a structure was nearly found


@dataclass
class Module:
    """Passes change a module and its variables' domains in place.

    A pass may append to `statements` or replace that list, but changes it in no other way: the index would not notice.
    Outputs keep naming the input's variables; `recovers` computes those that left the search.
    """

    variables: list[Var] = field(default_factory=list)  # those still in the search, searched or defined
    statements: list[Statement] = field(default_factory=list)
    recovers: list[Statement] = field(default_factory=list)  # evaluated last to first
    outputs: list[Output] = field(default_factory=list)
    goal: Goal = Goal.SATISFY
    objective: Term = 0  # a float variable only until `scale-floats`
    # `scale-floats` has put some on a grid, so HiGHS should finish them. A dump lacks what HiGHS needs, and so this.
    has_free_floats: bool = field(default=False, init=False)
    float_objective: FloatObjective | None = None
    preserves: Preserves = Preserves.SOLUTIONS
    contradiction: str | None = None  # why there is no solution, once a pass has found that
    passes: list[str] = field(default_factory=list)  # the names of those that have run, in order
    levels: dict[Var, int] = field(default_factory=dict)  # of defined variables, from `order-invariants`

    annotated: list[Var] = field(default_factory=list)  # named by the search annotations
    branchings: dict[Var, Branching] = field(default_factory=dict, init=False)  # of those, unless it is the default
    searched: list[Var] = field(default_factory=list)  # marked by the modeller: never to be defined
    start: dict[Var, Any] = field(default_factory=dict)  # from `warm_start`
    options: dict[str, int | str] = field(default_factory=dict)  # from the annotations of `fzncc.mzn`
    labels: dict[Var, str] = field(default_factory=dict)  # the model's name, such as `q[3]`, where `name` is not it
    sources: dict[int, str] = field(default_factory=dict)  # FlatZinc line to `model.mzn:12`, from `mzn_path`
    remarks: list[Remark] = field(default_factory=list)
    fresh_names: int = 0
    _index: StatementIndex = field(default_factory=StatementIndex, init=False, repr=False, compare=False)

    def with_op(self, *operations: Operation) -> list[Statement]:
        """The statements that apply any of the operations, in order. This and the next two cost what they find."""
        return self._index.with_operations(self.statements, operations)

    def uses(self, var: Var) -> list[Statement]:
        """The statements that have the variable as an input or a result, in order."""
        return self._index.with_variables(self.statements, (var,))

    def uses_of_any(self, variables: Iterable[Var]) -> list[Statement]:
        return self._index.with_variables(self.statements, variables)

    def analyses(self) -> dict[object, Any]:
        """A place to keep what was worked out from the statements. It is emptied when they change."""
        return self._index.analyses_of(self.statements)

    def fresh(self, stem: str, type: Type, domain: Domain) -> Var:
        """A new variable. No FlatZinc name has a dot, so it cannot clash with one."""
        self.fresh_names += 1
        var = Var(f"{stem}.{self.fresh_names}", type, domain, introduced=True)
        self.variables.append(var)
        return var

    def fresh_results(self, op: Operation, args: tuple[Any, ...]) -> list[Var]:
        """New variables for what an operation computes. Where 64 bits may not hold that, solutions may be lost.

        A sum of unbounded variables is no such case yet: their propagated or invented bounds will decide.
        """
        if op.on_floats and op.result_type is not Type.BOOL:
            return [self.fresh(op.name, op.result_type, EMPTY if op.result_type is Type.FLOAT else INTEGERS)]
        reaches = [Domain.between(*bounds) for bounds in (op.bounds(*args) if op.many_results else [op.bounds(*args)])]
        is_open = Kind.SUM in op.kinds and any(var.domain.is_unbounded for var in op.inputs(args))
        if not is_open and not all(reach <= INTEGERS for reach in reaches):
            self.preserve_at_most(Preserves.NOTHING)
        empty = EMPTY if op.result_type is Type.SET else INTEGERS
        return [self.fresh(op.name, op.result_type, (reach & INTEGERS) or empty) for reach in reaches]

    def note(self, remark: Remark) -> None:
        """A pass that runs again says nothing twice."""
        if remark not in self.remarks:
            self.remarks.append(remark)

    def preserve_at_most(self, what: Preserves) -> None:
        self.preserves = min(self.preserves, what)
