"""Writes a call of a global, with a variable of its own wherever the signature allows one.

Each variable has a *code*, an integer that tells its value, so that sets, Booleans and optional values are compared
as integers are. A new type needs its name in `BASES`, a branch in `Call.variable`, and one in `Call.constants`.
"""

from enum import Enum
from itertools import cycle, islice
from math import prod
from typing import NamedTuple

from sweep.arguments import COUNTING_FROM_ONE, WRONG_WHEN_SHIFTED, Values, rule_for

BASES = ("int", "bool", "string")
"""The types that calls are written for, besides those that can be an enum."""

SIDE = 3  # cells on each axis of an array, values in the enum, and members in a set's universe
NEAR = 40  # the far value of a sparse domain, for which the standard decompositions stay small
FAR = 10**8  # a cell for each value up to this would exhaust MiniZinc's time; Gecode's integers hold 20 times as much
ABSENT = -9
PRELUDE = 'include "globals.mzn";\nenum Shade = {Light, Medium, Dark};\n'
SHADES = ("Light", "Medium", "Dark")


class Domains(Enum):
    ORDINARY = "ordinary"  # arrays count from 1
    SHIFTED = "shifted"  # arrays count from 0, and have two axes where any number is allowed
    ENUM = "enum"
    UNBOUNDED = "unbounded"
    SPARSE = "sparse"
    WIDE = "wide"  # too wide for the standard decompositions, so it is solved but not compared


class Variable(NamedTuple):
    type: str
    open_type: str  # with no bounds, as far as the global allows that
    code: str  # an expression, in which {v} is the variable
    codes: tuple[int, ...]


def is_supported(signature):
    return all(type.base in BASES or type.base.startswith("$") for type in signature.types)


def may_shift(signature):
    return not COUNTING_FROM_ONE.fullmatch(signature.name) and not WRONG_WHEN_SHIFTED.match(str(signature))


def domains_for(signature):
    """Those that make a difference to it."""
    variables = [type for type in signature.types if type.is_var and type.base != "bool"]
    applies = {
        Domains.ORDINARY: True,
        Domains.SHIFTED: may_shift(signature),
        Domains.ENUM: "$$" in str(signature),
        Domains.UNBOUNDED: any(not type.is_set for type in variables),
        Domains.SPARSE: bool(variables),
        Domains.WIDE: bool(variables),
    }
    return [domains for domains in Domains if applies[domains]]


class Call:
    def __init__(self, signature, domains):
        self.signature, self.domains = signature, domains
        is_shifted = domains in (Domains.SHIFTED, Domains.UNBOUNDED) and may_shift(signature)
        self.first = 0 if is_shifted else 1
        self.index_types = {index for type in signature.types for index in type.index_sets if index.startswith("$$")}
        self.far = {Domains.SPARSE: NEAR, Domains.WIDE: FAR}.get(domains)
        self.variables = []
        self.arguments = [self.argument(place, parameter) for place, parameter in enumerate(signature.parameters)]

    def __str__(self):
        return f"{self.signature}, {self.domains.value}"

    def model(self, array, reified=False, bounded=False):
        """Lines of MiniZinc whose only output is `array`: the codes, and then the truth if the call is `reified`."""
        names = [f"{array}_{number}" for number in range(len(self.variables))]
        named = list(zip(names, self.variables, strict=True))
        is_open = self.domains is Domains.UNBOUNDED and not bounded
        items = [f"var {each.open_type if is_open else each.type}: {name}" for name, each in named]
        codes = [each.code.format(v=name) for name, each in named]
        constraint = self.constraint().replace("@", f"{array}_")
        if reified:
            items.append(f"var bool: {array}_holds")
            codes.append(f"bool2int({array}_holds)")
            constraint = f"{array}_holds <-> ({constraint})"
        items.append(f"array[1..{len(codes)}] of var int: {array} :: add_to_output")
        items += [f"constraint {array}[{place}] = ({code})" for place, code in enumerate(codes, 1)]
        optional = [name for name, each in named if is_open and each.open_type == "opt int"]
        items += [f"constraint deopt({name}) != {ABSENT}" for name in optional]
        return "; ".join([*items, f"constraint {constraint};"])

    def constraint(self):
        name, arguments = self.signature.name, self.arguments
        if not self.signature.is_function:
            return f"{name}({', '.join(arguments)})"
        call, result = f"{name}({', '.join(arguments[:-1])})", arguments[-1]
        if not self.signature.types[-1].index_sets:
            return f"{result} = {call}"
        return f"let {{ any: cells = array1d({call}) }} in forall (i in 1..{SIDE}) (cells[i] = array1d({result})[i])"

    def argument(self, place, parameter):
        type, rule = parameter.type, rule_for(self.signature, parameter)
        if type.base in self.index_types and (type.is_set or not type.is_var) and rule is None:
            rule = Values.POSITIONS
        if isinstance(rule, str):
            a, b, c = self.values(type.base, None if "label" in parameter.name else Values.POSITIONS)
            return rule.format(a=a, b=b, c=c, indices=self.index_set((*type.index_sets, "int")[0]))
        count = prod(SIDE for _ in type.index_sets)
        if type.is_var:
            cells = [f"@{len(self.variables) + number}" for number in range(count)]
            self.variables += [self.variable(type, rule)] * count
        else:
            cells = self.constants(type, rule, place, count)
        if not type.index_sets:
            return cells[0]
        index_sets = [self.index_set(index) for index in type.index_sets]
        if type.index_sets == ("$X",) and self.domains is Domains.SHIFTED:
            index_sets.append("0..0")
        return f"array{len(index_sets)}d({', '.join(index_sets)}, [{', '.join(cells)}])"

    def is_enum(self, base):
        return self.domains is Domains.ENUM and base.startswith("$$")

    def index_set(self, index):
        return "Shade" if self.is_enum(index) else f"{self.first}..{self.first + SIDE - 1}"

    def values(self, base, rule):
        """Three values for constants, and for the universe of a set."""
        if self.is_enum(base):
            return SHADES
        is_far = self.far and rule is not Values.POSITIONS
        return self.first, self.first + 1, self.far if is_far else self.first + 2

    def constants(self, type, rule, place, count):
        """Each row is a rotation of the values, which starts elsewhere for each parameter."""
        a, b, c = ("true", "false", "true") if type.base == "bool" else self.values(type.base, rule)
        choices = [f"{{{a}, {c}}}", f"{{{b}}}", f"{{{b}, {c}}}"] if type.is_set else [str(c), str(a), str(b)]
        cells = [cell for row in range(SIDE) for cell in islice(cycle(choices), place + row, place + row + SIDE)]
        if type.is_opt:
            cells[1] = "<>"
        return cells[:count]

    def variable(self, type, rule):
        if type.is_set:
            members = self.values(type.base, rule)
            text = "set of Shade" if self.is_enum(type.base) else f"set of {set_text(members)}"
            code = " + ".join(f"{2**bit} * ({member} in {{v}})" for bit, member in enumerate(members))
            return Variable(text, text, code, tuple(range(2**SIDE)))
        if type.base == "bool":
            plain = Variable("bool", "bool", "bool2int({v})", (0, 1))
        elif self.is_enum(type.base):
            plain = Variable("Shade", "Shade", "{v} + 0", (1, 2, 3))
        else:
            plain = self.integer(rule)
        if not type.is_opt:
            return plain
        code = f"if occurs({{v}}) then {plain.code.format(v='deopt({v})')} else {ABSENT} endif"
        return Variable(f"opt {plain.type}", f"opt {plain.open_type}", code, (ABSENT, *plain.codes))

    def integer(self, rule):
        """It can take each index, and one value below them."""
        positions = tuple(range(self.first, self.first + SIDE))
        if rule in (Values.POSITIONS, Values.BINARY):
            values = positions if rule is Values.POSITIONS else (0, 1)
            return Variable(set_text(values), set_text(values), "{v}", values)
        values = (self.first - 1, *positions, *filter(None, [self.far]))
        if rule is Values.NOT_NEGATIVE:
            values = tuple(value for value in values if value >= 0)
        return Variable(set_text(values), "0..infinity" if rule is Values.NOT_NEGATIVE else "int", "{v}", values)


def set_text(values):
    return "{" + ", ".join(map(str, values)) + "}"
