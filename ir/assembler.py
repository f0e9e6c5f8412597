"""Builds a module from the lines of its text. A method has the name of the grammar's rule that it serves."""

import re
from typing import Any, NamedTuple

import fzncc.ir.ops  # noqa: F401  (fills OPERATIONS)
from fzncc.ir.domain import BOOLEANS, INTEGERS, Domain
from fzncc.ir.errors import InputError
from fzncc.ir.grammar import Declaration, Form, Reference, Table, parse_line
from fzncc.ir.module import Branching, FloatObjective, Goal, Module, Output, Preserves, Remark
from fzncc.ir.operands import Operands
from fzncc.ir.operation import OPERATIONS, Operation
from fzncc.ir.rows import Row, RowReader
from fzncc.ir.statement import TRUE, Role, Statement
from fzncc.ir.structure import Structure
from fzncc.ir.terms import Type, Var

_FRESH_NUMBER = re.compile(r"\.([0-9]{1,18})$")


class _Written(NamedTuple):
    """A statement as its line has it."""

    role: Role
    op: Operation
    results: tuple[Any, ...]
    arguments: list[tuple[str, Any]]  # each with its name, or with ""
    hint: Var | None
    place: int  # in the FlatZinc
    line: int  # in this text


class Assembler:
    def __init__(self) -> None:
        self.module = Module()
        self._operands = Operands()
        self._lines: dict[int, int] = {}  # by the identity of a variable, a statement, an output or the goal
        self._structure: tuple[_Written, RowReader] | None = None  # the one that more rows may follow

    def add(self, text: str, line: int) -> None:
        try:
            rule, parts = parse_line(text, line)
            if rule != "row":
                self._finish_structure()
            self._operands.line = line
            getattr(self, f"_{rule}")(*parts)
        except InputError as error:
            raise InputError(error.cause, error.line or line) from None

    def finish(self) -> Module:
        self._finish_structure()
        for var, line in self._operands.undeclared.items():
            raise InputError(f"{var} is not declared", line)
        if not self.line_of(self.module.goal):
            raise InputError("the text has no `satisfy`, `minimize` or `maximize`", self._operands.line)
        numbers = filter(None, map(_FRESH_NUMBER.search, self._operands.variables))
        self.module.fresh_names = max((int(number[1]) for number in numbers), default=0)
        return self.module

    def line_of(self, subject: object) -> int:
        return self._lines.get(id(subject), 0)

    def _place(self, subject: object) -> None:
        self._lines[id(subject)] = self._operands.line

    def _preserves(self, word: str) -> None:
        if word.upper() not in Preserves.__members__:
            raise InputError(f"expected solutions, optimum or nothing, found {word}")
        self.module.preserves = Preserves[word.upper()]

    def _passes(self, *names: str) -> None:
        self.module.passes += map(str, names)

    def _contradiction(self, why: str) -> None:
        self.module.contradiction = why

    def _table(self, table: Table, *cells: int) -> None:
        if self._operands.tables.setdefault(table.name, cells) is not cells:
            raise InputError(f"{table.name} is declared twice")

    def _var(self, declaration: Declaration, level: int | None) -> None:
        var = self._declare(declaration, in_search=True)
        if level is not None:
            self.module.levels[var] = level

    def _declare(self, declaration: Declaration, in_search: bool) -> Var:
        var = self._operands.variable(declaration.name)
        if self._operands.undeclared.pop(var, None) is None:
            raise InputError(f"{var} is declared twice")
        var.type, var.introduced = Type(declaration.type), declaration.introduced
        match var.type, declaration.domain:
            case Type.FLOAT, None:
                pass
            case Type.FLOAT, (low, high):
                var.interval = low, high
            case Type.FLOAT, _:
                raise InputError(f"the bounds of {var} need a decimal point, as in 0.0..1.0")
            case _, None:
                var.domain = BOOLEANS if var.type is Type.BOOL else INTEGERS
            case _, Domain() as domain:
                var.domain = domain
            case _:
                raise InputError(f"{var} is no float, and has the bounds of one")
        if declaration.label is not None:
            self.module.labels[var] = declaration.label
        if in_search:
            self.module.variables.append(var)
        self._place(var)
        return var

    def _statement(
        self,
        word: str,
        written: list[Any] | None,
        call: tuple[str, list[tuple[str, Any]]],
        level: int | None,
        hint: Reference | None,
        place: int | None,
    ) -> None:
        name, arguments = call
        role, op = Role(str(word)), OPERATIONS.get(name)
        if op is None:
            raise InputError(f"unknown operation {name}")
        if written is None and not op.is_predicate:
            raise InputError(f"{op.name} needs a result")
        results = TRUE if written is None else tuple([self._result(result, role) for result in written])
        head = _Written(role, op, results, arguments, self._operands.atom(hint), place or 0, self._operands.line)
        if level is not None:
            self.module.levels.update((result, level) for result in results if isinstance(result, Var))
        if isinstance(op, Structure):
            self._structure = head, RowReader(op)
        else:
            self._append(head)

    def _append(self, written: _Written) -> Statement:
        args = self._operands.arguments(written.op, written.arguments)
        statement = Statement(written.op, args, written.results, written.role, written.place, written.hint)
        (self.module.recovers if written.role is Role.RECOVER else self.module.statements).append(statement)
        self._place(statement)
        return statement

    def _row(self, table: str, label: str | None, *fields: tuple[str, Any]) -> None:
        if self._structure is None:
            raise InputError("a row must follow a `structure` line, or another row")
        _, rows = self._structure
        atom = self._operands.atom
        entries = [(name, list(map(atom, value)) if isinstance(value, list) else atom(value)) for name, value in fields]
        rows.add(Row(str(table), label, entries), self._operands.line)

    def _finish_structure(self) -> None:
        if self._structure is None:
            return
        (head, rows), self._structure = self._structure, None
        self._operands.line = head.line
        try:
            statement = self._append(head._replace(arguments=[*head.arguments, *rows.columns.items()]))
            rows.check(statement.args)
        except InputError as error:
            raise InputError(error.cause, error.line or head.line) from None

    def _result(self, written: Any, role: Role) -> Any:
        if isinstance(written, Declaration):
            return self._declare(written, in_search=role is not Role.RECOVER)
        return self._operands.atom(written)

    def _satisfy(self) -> None:
        self._optimize("satisfy", Form([(0, None)]))

    def _optimize(self, goal: str, objective: Form) -> None:
        if self.line_of(self.module.goal):
            raise InputError("there is a second goal")
        self.module.goal, self.module.objective = Goal(str(goal)), self._operands.atom(objective)
        self._place(self.module.goal)

    def _unscaled(self, term: Any, unit: float, error: float) -> None:
        self.module.float_objective = FloatObjective(self._operands.atom(term), unit, error)

    def _output(self, name: str, type: str, value: Any) -> None:
        domains, cells = (value[:-1], value[-1]) if isinstance(value, list) else ([], [value])
        if any(domain.has_holes for domain in domains):
            raise InputError("an index set must be a range")
        index_sets = tuple((domain.low, domain.high) for domain in domains) or None
        self.module.outputs.append(
            Output(str(name), Type(str(type)), index_sets, tuple(map(self._operands.atom, cells)))
        )
        self._place(self.module.outputs[-1])

    def _mark(self, word: str, *variables: Reference) -> None:
        marked = self.module.annotated if word == "annotated" else self.module.searched
        marked += map(self._operands.atom, variables)

    def _branching(self, stage: int, variable_choice: str, value_choice: str, *variables: Reference) -> None:
        branching = Branching(stage, variable_choice, value_choice)
        self.module.branchings.update(dict.fromkeys(map(self._operands.atom, variables), branching))

    def _start(self, *assignments: tuple[Reference, int]) -> None:
        self.module.start.update((self._operands.atom(var), value) for var, value in assignments)

    def _option(self, name: str, value: str | int) -> None:
        self.module.options[name] = value

    def _source(self, line: int, place: str) -> None:
        self.module.sources[line] = place

    def _remark(self, line: int, text: str, advice: str | None, tentative: str | None) -> None:
        self.module.remarks.append(Remark(line, text, bool(tentative), advice or ""))
