"""Builds a module from FlatZinc's items."""

from collections.abc import Sequence
from typing import Any

from fzncc.frontend.annotations import read_solve_annotations, source_of
from fzncc.frontend.builtins.registry import find_builtin
from fzncc.frontend.declarations import Declarations
from fzncc.frontend.emitter import Emitter, Lowering
from fzncc.frontend.items import Call, Constraint, Declaration, Expression, Item, Solve
from fzncc.frontend.symbols import AtomTable, Shape, Symbols
from fzncc.frontend.violations import state_violations
from fzncc.ir.errors import InputError
from fzncc.ir.module import Goal, Module
from fzncc.ir.ops.floats import FLOAT_LINEAR
from fzncc.ir.terms import Var


class ModuleBuilder:
    def __init__(self) -> None:
        self.module = Module()
        self._symbols = Symbols()
        self._emit = Emitter(self.module)
        self._declarations = Declarations(self._symbols, self._emit)
        self._builtins: dict[tuple[str, int], tuple[Lowering, list[AtomTable]]] = {}
        self._scalars = [
            self._symbols[shape] for shape in (Shape.VAR_BOOL, Shape.VAR_INT, Shape.VAR_SET, Shape.VAR_FLOAT)
        ]
        self._has_goal = False

    def add(self, item: Item, line: int) -> None:
        self._emit.line, self._emit.hint = line, None
        try:
            if isinstance(item, Constraint):
                self._constrain(item.name, item.args, item.annotations)
            elif isinstance(item, Declaration):
                self._declarations.add(item)
            elif isinstance(item, Solve):
                self._solve(item)
        except InputError as error:
            raise InputError(error.cause, line) from None

    def finish(self, last_line: int) -> Module:
        if not self._has_goal:
            raise InputError("the file ends with no solve item", last_line)
        if self._emit.violations:
            state_violations(self._emit)
        return self.module

    def _constrain(self, name: str, args: Sequence[Expression], annotations: Sequence[Expression]) -> None:
        lower, tables = self._builtins.get((name, len(args))) or self._prepare(name, len(args))
        try:
            values: list[Any] = [self._emit]
            for position in range(len(args)):
                table: AtomTable = tables[position]
                values.append(table.value(args[position]))
            if annotations:
                self._annotate(annotations)
            lower(*values)
        except InputError as error:
            raise InputError(f"{name}: {error.cause}") from None

    def _prepare(self, name: str, arity: int) -> tuple[Lowering, list[AtomTable]]:
        builtin = find_builtin(name, arity)
        prepared = self._builtins[name, arity] = builtin.lower, [self._symbols[shape] for shape in builtin.shapes]
        return prepared

    def _annotate(self, annotations: Sequence[Expression]) -> None:
        for annotation in annotations:
            if not isinstance(annotation, Call) or not annotation.args or not isinstance(annotation.args[0], str):
                continue
            if annotation.name == "defines_var":
                self._emit.hint = self._variable(annotation.args[0])
            elif annotation.name == "mzn_path" and (source := source_of(annotation.args[0])):
                self.module.sources[self._emit.line] = source

    def _variable(self, name: str) -> Var | None:
        table: AtomTable
        for table in self._scalars:
            if isinstance(var := table.known.get(name), Var):
                return var
        return None

    def _solve(self, item: Solve) -> None:
        if self._has_goal:
            raise InputError("there is a second solve item")
        if item.objective is not None:
            self.module.objective = self._objective(item.objective)
        self.module.goal = Goal(item.goal)
        read_solve_annotations(item.annotations, self._symbols, self.module)
        self._has_goal = True

    def _objective(self, expression: Expression) -> Any:
        try:
            return self._symbols[Shape.VAR_INT].value(expression)
        except InputError as as_integer:
            try:
                term = self._symbols[Shape.VAR_FLOAT].value(expression)
            except InputError:
                raise as_integer from None
        return term if isinstance(term, Var) else self._emit.value(FLOAT_LINEAR, (), (), term)
