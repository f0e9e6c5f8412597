"""Parameters, variables and arrays, with what their annotations say about output."""

from collections.abc import Sequence
from itertools import product
from math import prod
from typing import Any

from fzncc.frontend.annotations import cell_label_of
from fzncc.frontend.builtins.floats import declare_within
from fzncc.frontend.emitter import Emitter
from fzncc.frontend.items import Call, Declaration
from fzncc.frontend.literals import has_float
from fzncc.frontend.symbols import Shape, Symbols
from fzncc.ir.domain import BOOLEANS, EMPTY, INTEGERS, Domain, Range
from fzncc.ir.errors import InputError
from fzncc.ir.module import Output
from fzncc.ir.terms import Type, Var

MAX_UNINITIALISED_CELLS = 1_000_000
ANONYMOUS = "X_INTRODUCED_"  # how MiniZinc names an array's cells, whatever it adds, and in 2.10 any matrix
_UNRESTRICTED = {"int": INTEGERS, "bool": BOOLEANS}
_BOOL, _INT, _SET, _FLOAT = Type.BOOL, Type.INT, Type.SET, Type.FLOAT  # an enum looks its members up slowly


class Declarations:
    def __init__(self, symbols: Symbols, emit: Emitter) -> None:
        self.symbols, self.emit, self.module = symbols, emit, emit.module
        self._domains = symbols[Shape.SET]

    def add(self, item: Declaration) -> None:
        domain = self._domain(item)
        if domain is None and item.is_set:
            self._add_float_set(item)
            return
        type = _FLOAT if domain is None else _SET if item.is_set else _BOOL if item.base == "bool" else _INT
        table = self.symbols.table(type, item.index_set is not None, item.is_variable)
        value = None if item.value is None else table.value(item.value)
        if value is None and not item.is_variable:
            raise InputError(f"the parameter {item.name} has no value")
        if item.index_set is None:
            value = self._add_scalar(item, type, domain or EMPTY, value)
        else:
            value = self._add_array(item, type, domain or EMPTY, value)
        if type is _FLOAT and item.base != "float":
            intervals = self.symbols[Shape.FLOAT_SET].atom(item.base)
            for term in (value,) if item.index_set is None else value:
                declare_within(self.emit, term, intervals)
        self.symbols.define(item.name, table, value)

    def _domain(self, item: Declaration) -> Domain | None:
        """None for a type of floats."""
        if item.is_set and item.base == "bool":
            raise InputError(f"{item.name} is a set of bool; only sets of int are supported")
        known = _UNRESTRICTED.get(item.base) or self._domains.known.get(item.base)
        if known is not None:
            return known
        return None if item.base == "float" or has_float(item.base) else self._domains.atom(item.base)

    def _add_float_set(self, item: Declaration) -> None:
        if item.is_variable or item.index_set is not None or item.value is None:
            raise InputError(f"{item.name}: a set of floats can only be a single constant")
        table = self.symbols[Shape.FLOAT_SET]
        self.symbols.define(item.name, table, table.value(item.value))

    def _add_scalar(self, item: Declaration, type: Type, domain: Domain, value: Any) -> Any:
        if item.is_variable:
            if type is _SET and value is not None:
                domain &= value.domain if isinstance(value, Var) else value
            var = self._variable(item.name, type, domain, "var_is_introduced" in item.annotations)
            if value is not None:
                self.emit.require_equal(var, value)
            if item.annotations and isinstance(item.annotations[-1], Call):  # `--keep-paths` puts a path last
                self._label_by_path(var, item)
            value = var
        else:
            self._restrict((value,), type, domain)
        if "output_var" in item.annotations:
            self.module.outputs.append(Output(item.name, type, None, (value,)))
        return value

    def _add_array(self, item: Declaration, type: Type, domain: Domain, cells: Any) -> Any:
        introduced = "var_is_introduced" in item.annotations
        length = self._length(item, cells)
        index_sets = self._output_index_sets(item, length)
        if cells is None:
            names = (f"{item.name}[{position + 1}]" for position in range(length))
            cells = tuple([self._variable(name, type, domain, introduced) for name in names])
        elif item.base not in _UNRESTRICTED:
            self._restrict(cells, type, domain)
        if index_sets is not None:
            self.module.outputs.append(Output(item.name, type, index_sets, cells))
        if item.is_variable and cells and not introduced and not item.name.startswith(ANONYMOUS):
            self._label(item.name, index_sets or ((1, length),), cells)
        return cells

    def _variable(self, name: str, type: Type, domain: Domain, introduced: bool) -> Var:
        if not domain.ranges and type is not _SET and type is not _FLOAT:  # the IR has no empty domains
            domain = Domain.between(0, 0)
            self.emit.fail()
        var = Var(name, type, domain, introduced)
        self.module.variables.append(var)
        return var

    def _restrict(self, cells: Sequence[Any], type: Type, domain: Domain) -> None:
        for cell in cells if type is not _FLOAT else ():
            if not isinstance(cell, Var):
                fits = cell <= domain if type is Type.SET else cell in domain
            elif fits := bool(narrowed := cell.domain & domain) or type is Type.SET:
                cell.domain = narrowed
            if not fits:
                self.emit.fail()
                return

    def _length(self, item: Declaration, cells: Sequence[Any] | None) -> int:
        if item.index_set == "int" and cells is not None:
            return len(cells)
        indices = None if not item.index_set or "int" in item.index_set or "," in item.index_set else item.index_set
        domain = None if indices is None else self._domains.atom(indices)
        if domain is None or domain.low != 1:
            raise InputError(f"the index set of {item.name} must be 1..n, not {item.index_set}")
        if cells is not None and len(cells) != domain.high:
            raise InputError(f"{item.name} is declared with {domain.high} elements, and given {len(cells)}")
        if cells is None and domain.high > MAX_UNINITIALISED_CELLS:
            raise InputError(f"{item.name} has no initialiser, and more than {MAX_UNINITIALISED_CELLS} elements")
        return int(domain.high)

    def _output_index_sets(self, item: Declaration, length: int) -> tuple[Range, ...] | None:
        for annotation in item.annotations:
            if isinstance(annotation, Call) and annotation.name == "output_array":
                domains = self.symbols[Shape.SETS].value(annotation.args[0]) if len(annotation.args) == 1 else ()
                if not domains or any(d.has_holes for d in domains) or prod(d.size for d in domains) != length:
                    raise InputError(f"the index sets in output_array do not fit the {length} elements of {item.name}")
                return tuple((domain.low, domain.high) for domain in domains)
        return None

    def _label(self, name: str, index_sets: tuple[Range, ...], cells: Sequence[Any]) -> None:
        labels = self.module.labels
        indices = product(*[map(str, range(low, high + 1)) for low, high in index_sets])
        for index, cell in zip(indices, cells, strict=True):
            if not isinstance(cell, Var) or not cell.name.startswith(ANONYMOUS):
                continue
            if cell not in labels or labels[cell].startswith(f"{name}[#"):  # an index says more than a position
                labels[cell] = f"{name}[{','.join(index)}]"

    def _label_by_path(self, var: Var, item: Declaration) -> None:
        label = cell_label_of(item.annotations) if var.name.startswith(ANONYMOUS) else None
        if label is not None and not label.startswith(ANONYMOUS):
            self.module.labels[var] = label
