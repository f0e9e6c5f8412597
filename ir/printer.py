"""The IR as text. `fzncc.ir.parser` reads it back; `docs/ir.md` describes it."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from fzncc.ir.domain import BOOLEANS, INTEGERS
from fzncc.ir.module import Branching, Goal, Module, Output
from fzncc.ir.operation import Kind, Operation
from fzncc.ir.ops.logic import IN
from fzncc.ir.rows import rows_of
from fzncc.ir.statement import Role, Statement
from fzncc.ir.structure import Structure
from fzncc.ir.terms import REALS, Literals, Sum, Type, Var

FORMAT = "fzncc-ir"
VERSION = 2
LONGEST_INLINE_TABLE = 16

SCALAR_KINDS = (Kind.TERM, Kind.SET_TERM, Kind.SUM, Kind.FLOAT_TERM)
SPREAD_KINDS = (Kind.TERMS, Kind.SET_TERMS, Kind.LITERALS, Kind.FLOAT_TERMS)
TABLE_KINDS = (Kind.INTS, Kind.FLOATS)


def unnamed_count(op: Operation) -> int:
    """How many arguments stand without their names: a first array, spread out, or else the leading scalars."""
    if op.kinds and op.kinds[0] in SPREAD_KINDS:
        return 1
    return next((i for i, kind in enumerate(op.kinds) if kind not in SCALAR_KINDS), len(op.kinds))


def is_comparison(op: Operation) -> bool:
    """A comparison with zero is written with its constant on the right."""
    return op.is_predicate and op.kinds == (Kind.SUM,)


def print_module(module: Module) -> str:
    return "".join(line + "\n" for line in _Printer(module).lines())


class _Printer:
    def __init__(self, module: Module) -> None:
        self.module = module
        self.known = {*module.variables, *(var for recover in module.recovers for var in recover.outputs)}
        self.tables: dict[tuple[Kind, tuple[float, ...]], str] = {}
        self._table_names: dict[int, str] = {}  # by identity, which saves hashing a large table at each use
        self._declared: set[Var] = set()

    def lines(self) -> Iterator[str]:
        module = self.module
        defined = {var for statement in module.statements if statement.role is Role.DEF for var in statement.outputs}
        body = [f"var {self._declaration(var)}{self._level(var)}" for var in module.variables if var not in defined]
        body += map(self._statement, [*module.statements, *module.recovers])
        yield from self._header()
        yield from (f"table {name} = [{_commas(cells)}]" for (_, cells), name in self.tables.items())
        yield from body
        yield "satisfy" if module.goal is Goal.SATISFY else f"{module.goal.value} {module.objective}"
        if unscaled := module.float_objective:
            yield f"unscaled {unscaled.term}, unit={unscaled.unit}, error={unscaled.error}"
        yield from map(_output, module.outputs)
        yield from self._notes()

    def _header(self) -> Iterator[str]:
        yield f"{FORMAT} {VERSION}"
        yield f"preserves {self.module.preserves.name.lower()}"
        if self.module.passes:
            yield f"passes {', '.join(self.module.passes)}"
        if self.module.contradiction is not None:
            yield f"contradiction {_quoted(self.module.contradiction)}"

    def _notes(self) -> Iterator[str]:
        module = self.module
        for word, variables in (("annotated", module.annotated), ("searched", module.searched)):
            if known := [var for var in variables if var in self.known]:
                yield f"{word} {_commas(known)}"
        branched: dict[Branching, list[Var]] = {}
        for var in module.annotated:
            if var in module.branchings and var in self.known:
                branched.setdefault(module.branchings[var], []).append(var)
        for branching, variables in sorted(branched.items()):
            choices = f"{_quoted(branching.variable_choice)} {_quoted(branching.value_choice)}"
            yield f"branching {branching.stage} {choices} {_commas(variables)}"
        if start := [f"{var} = {value}" for var, value in module.start.items() if var in self.known]:
            yield f"start {', '.join(start)}"
        yield from (f"option {_quoted(name)} = {_quoted(value)}" for name, value in module.options.items())
        yield from (f"source @{line} {_quoted(place)}" for line, place in module.sources.items())
        for remark in module.remarks:
            advice = f" advice {_quoted(remark.advice)}" if remark.advice else ""
            yield f"remark @{remark.line} {_quoted(remark.text)}{advice}{' tentative' * remark.is_tentative}"

    def _declaration(self, var: Var) -> str:
        self._declared.add(var)
        implied = BOOLEANS if var.type is Type.BOOL else INTEGERS
        domain = "" if var.domain == implied else f" {var.domain}"
        if var.type is Type.FLOAT:
            domain = "" if var.interval == REALS else " {}..{}".format(*map(float, var.interval))
        label = f" {_quoted(self.module.labels[var])}" if var in self.module.labels else ""
        return f"{var} : {var.type.value}{domain}{label}{' aux' * var.introduced}"

    def _level(self, var: Var) -> str:
        return f"  level {self.module.levels[var]}" if var in self.module.levels else ""

    def _statement(self, statement: Statement) -> str:
        if isinstance(statement.op, Structure) and (in_rows := self._in_rows(statement.op, statement)):
            return in_rows
        computes = statement.role in (Role.DEF, Role.RECOVER)
        outputs = statement.outputs if computes else ()
        text = f"{statement.role.value} {self._equation(statement, outputs)}"
        if statement.role is Role.DEF and outputs:
            text += self._level(outputs[0])
        if not computes and statement.hint and statement.hint in statement.variables:
            text += f"  defines {statement.hint}"
        return text + _place(statement)

    def _in_rows(self, op: Structure, statement: Statement) -> str | None:
        """A line with the operands that are in no table, unless they are empty, and then a line for each row."""
        rows = rows_of(op, statement.args) if statement.must_hold else None
        if not rows:
            return None
        columns = {operand for table in op.tables.values() for operand in table}
        others = {name: getattr(statement.args, name) for name in op.signature if name not in columns}
        named = [self._named(name, op.signature[name], arg) for name, arg in others.items() if arg != ()]
        head = f"{statement.role.value} {op.name} {', '.join(named)}{_place(statement)}"
        return "\n  ".join([head, *map(str, rows)])

    def _equation(self, statement: Statement, declaring: tuple[Var, ...]) -> str:
        call = self._call(statement.op, statement.args)
        if statement.must_hold:
            return call
        results = [
            self._declaration(result) if declaring and self._is_new(result) else str(result)
            for result in statement.results
        ]
        is_single = len(results) == 1 and not statement.op.many_results
        return f"{results[0]} = {call}" if is_single else f"[{', '.join(results)}] = {call}"

    def _is_new(self, result: Any) -> bool:
        return isinstance(result, Var) and result not in self._declared

    def _call(self, op: Operation, args: Any) -> str:
        if op is IN:
            return f"{args.x} in {args.values}"
        if is_comparison(op):
            return f"{op.name} {_sum(args.form.shifted(-args.form.constant))}, {-args.form.constant}"
        unnamed = unnamed_count(op)
        parts = []
        for position, ((name, kind), arg) in enumerate(zip(op.signature.items(), args, strict=True)):
            if position < unnamed:
                parts.append(_contents(arg))
            elif kind is not Kind.SET or arg:  # an empty constant set goes without saying
                parts.append(self._named(name, kind, arg))
        return f"{op.name} {', '.join(filter(None, parts))}".rstrip()

    def _named(self, name: str, kind: Kind, arg: Any) -> str:
        if kind in TABLE_KINDS and len(arg) > LONGEST_INLINE_TABLE:
            return f"{name}={self._table(kind, arg)}"
        is_array = kind in SPREAD_KINDS or kind in TABLE_KINDS
        return f"{name}=[{_contents(arg)}]" if is_array else f"{name}={_contents(arg)}"

    def _table(self, kind: Kind, cells: tuple[float, ...]) -> str:
        if id(cells) not in self._table_names:
            self._table_names[id(cells)] = self.tables.setdefault((kind, cells), f"${len(self.tables) + 1}")
        return self._table_names[id(cells)]


def _place(statement: Statement) -> str:
    return f"  @{statement.line}" if statement.line else ""


def _contents(arg: Any) -> str:
    if isinstance(arg, Sum):
        return _sum(arg)
    if isinstance(arg, Literals):
        return _commas([*arg.positive, *(f"!{term}" for term in arg.negative)])
    return _commas(arg) if isinstance(arg, tuple) else str(arg)


def _commas(values: Iterable[object]) -> str:
    return ", ".join(map(str, values))


def _quoted(value: str | int) -> str:
    return json.dumps(value)


def _sum(form: Sum) -> str:
    parts = [(c < 0, f"{var}" if abs(c) == 1 else f"{abs(c)}*{var}") for c, var in form.items()]
    if form.constant or not parts:
        parts.append((form.constant < 0, str(abs(form.constant))))
    text = "".join(f" {'-' if negative else '+'} {part}" for negative, part in parts)
    return "-" * parts[0][0] + text[3:]


def _output(output: Output) -> str:
    head = f"output {output.name} : {output.type.value} ="
    if output.index_sets is None:
        return f"{head} {output.terms[0]}"
    index_sets = "".join(f"{low}..{high}, " for low, high in output.index_sets)
    return f"{head} array{len(output.index_sets)}d({index_sets}[{_commas(output.terms)}])"
