"""Variables by their arrays, and statements by their places in the model."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from fzncc.compiler import Compiled
from fzncc.frontend.declarations import ANONYMOUS
from fzncc.ir.module import Output
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Var
from fzncc.minizinc.output_model import OutputModel

_NUMBERS = re.compile(r"\d+")
_NAME = re.compile(r"%?(X_INTRODUCED_\d+_|(?<=%)\w+)")
UNNAMED = "(unnamed)"
_FEW_VARIABLES = 30  # in FlatZinc with more, `x1`, `x2` and so on are taken for an array
_LARGE = 50_000  # statements, from which indexing them would delay the end of a run
_MOST_ARRAYS = 4  # that are named for one group of constraints
_LONGEST_TRACE = 50  # definitions that are followed in search of a name


class Group(NamedTuple):
    """Statements from one line of the model or, where that is not known, of one shape."""

    place: str
    statements: list[Statement]


class Names:
    """Says which array of the model a variable belongs to, and where in the model a statement comes from."""

    def __init__(self, compiled: Compiled, is_hurried: bool = False) -> None:
        """In a hurry, nothing is done that takes time in proportion to a large model."""
        self.module = compiled.module
        self._follows_definitions = not is_hurried or len(self.module.statements) < _LARGE
        self._is_flattened = compiled.source.is_flattened
        self._merges_scalars = not self._is_flattened and len(compiled.original.domains) > _FEW_VARIABLES
        self._original = compiled.original
        self._output_model = OutputModel(compiled.source.output_model or b"", compiled.original.outputs)
        self._traced: dict[Var, tuple[str, ...]] = {}

    def array(self, var: Var) -> str | None:
        """None for a variable that MiniZinc or a pass has added."""
        if var.introduced and var not in self.module.labels:
            return None
        name = self.module.labels.get(var, var.name)
        if name.startswith(ANONYMOUS):
            # MiniZinc marks what it adds as introduced, except for the objective. The rest is the modeller's.
            return None if var is self._original.objective or self._is_defined(var) else UNNAMED
        array, bracket, _ = name.partition("[")
        return _NUMBERS.sub("*", array) if self._merges_scalars and not bracket else array

    def index_sets(self, array: str) -> str:
        """Such as `CLASS, 0..3`. Empty for a scalar, and for an array that the model does not print."""
        output = self._outputs.get(array)
        return ", ".join(self._output_model.index_set_names(output)) if output else ""

    def arrays(self, statements: Iterable[Statement]) -> str:
        """The named arrays that the statements are about, the most frequent first."""
        return listed(Counter(name for statement in statements for name in self._about(statement)), _MOST_ARRAYS)

    def place(self, line: int) -> str:
        return self.module.sources.get(line) or (f"line {line}" if line and not self._is_flattened else "")

    def translated(self, text: str) -> str:
        """A pass's remark, with the model's names for FlatZinc's."""
        return _NAME.sub(lambda found: self._labels.get(found[1], found[1]), text)

    def groups(self, statements: Iterable[Statement]) -> list[Group]:
        """The largest first."""
        groups: dict[object, Group] = {}
        for statement in statements:
            key = self.module.sources.get(statement.line) or (statement.op, frozenset(self._about(statement)))
            if key not in groups:
                groups[key] = Group(self.place(statement.line), [])
            groups[key].statements.append(statement)
        return sorted(groups.values(), key=lambda group: -len(group.statements))

    @cached_property
    def definitions(self) -> dict[Var, Statement]:
        statements = self.module.statements
        return {var: statement for statement in statements if statement.role is Role.DEF for var in statement.outputs}

    @cached_property
    def _outputs(self) -> dict[str, Output]:
        return {output.name: output for output in self._output_model.outputs()}

    @cached_property
    def _labels(self) -> dict[str, str]:
        return {var.name: label for var, label in self.module.labels.items()}

    def _is_defined(self, var: Var) -> bool:
        return self._follows_definitions and var in self.definitions

    def _about(self, statement: Statement) -> Iterable[str]:
        return dict.fromkeys(name for var in statement.variables for name in self._trace(var))

    def _trace(self, start: Var) -> tuple[str, ...]:
        """The nearest named arrays that a variable is computed from."""
        if start not in self._traced:
            found: dict[str, None] = {}
            pending = [start]
            for var in pending:
                if name := self.array(var):
                    found[name] = None
                elif var in self._traced:
                    found |= dict.fromkeys(self._traced[var])
                elif self._is_defined(var) and len(pending) < _LONGEST_TRACE:
                    pending += self.definitions[var].inputs[:_LONGEST_TRACE]
            self._traced[start] = tuple(found)[:_MOST_ARRAYS]
        return self._traced[start]


def operations(statements: Iterable[Statement]) -> str:
    return listed(Counter(map(_operation, statements)), 3)


def _operation(statement: Statement) -> str:
    return f"{statement.op.name} (guard)" if statement.role is Role.GUARD else statement.op.name


def listed(counts: Counter[str], most: int) -> str:
    """The `most` commonest names, as in `x, y, ...`."""
    text = ", ".join(name for name, _ in counts.most_common(most))
    return f"{text}, ..." if len(counts) > most else text


def at_place(place: str, text: str) -> str:
    return f"{place}: {text}" if place else text


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"
