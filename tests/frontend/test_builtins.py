"""Each builtin, plain, reified and half reified, against its definition on all small values."""

import operator
from itertools import combinations, product

import pytest
from support.enumeration import output_tuples

from fzncc.frontend.reader import read
from fzncc.ir.domain import Domain
from fzncc.ir.terms import Type
from fzncc.ir.verify import verify
from fzncc.passes.simplify import expand_sets


def subsets(*members):
    return [frozenset(chosen) for size in range(len(members) + 1) for chosen in combinations(members, size)]


VARIABLES = {
    **dict.fromkeys("xyz", ("-2..2", range(-2, 3))),
    **dict.fromkeys("pqr", ("bool", (0, 1))),
    "a": ("set of 1..2", subsets(1, 2)),
    "b": ("set of {-1,1,2}", subsets(-1, 1, 2)),
    "c": ("set of {1,40}", subsets(1, 40)),
}
RELATIONS = {name: getattr(operator, name) for name in ("eq", "ne", "le", "lt", "ge", "gt")}

# The variables of a call are the parameters of its definition.
DEFINITIONS = {
    **{f"int_{name}(x, y)": lambda x, y, *, f=f: f(x, y) for name, f in RELATIONS.items()},
    **{f"bool_{name}(p, q)": lambda p, q, *, f=f: f(p, q) for name, f in RELATIONS.items()},
    **{
        f"int_lin_{n}([2,-3,1,1], [x,y,x,4], 1)": lambda x, y, *, f=f: f(3 * x - 3 * y + 4, 1)
        for n, f in RELATIONS.items()
    },
    "int_le(1, x)": lambda x: x >= 1,
    "int_ne(x, x)": lambda x: False,
    "int_abs(x, y)": lambda x, y: abs(x) == y,
    "int_plus(x, y, z)": lambda x, y, z: x + y == z,
    "int_times(x, y, z)": lambda x, y, z: x * y == z,
    "int_div(x, y, z)": lambda x, y, z: y != 0 and int(x / y) == z,
    "int_mod(x, y, z)": lambda x, y, z: y != 0 and x - y * int(x / y) == z,
    "int_div(x, 0, z)": lambda x, z: False,
    "int_pow(x, y, z)": lambda x, y, z: (y >= 0 or x != 0) and int(x**y) == z,
    "int_pow_fixed(x, 3, z)": lambda x, z: x**3 == z,
    "int_max(x, y, z)": lambda x, y, z: max(x, y) == z,
    "int_min(x, y, z)": lambda x, y, z: min(x, y) == z,
    "array_int_maximum(z, [x,y,0])": lambda x, y, z: max(x, y, 0) == z,
    "array_int_minimum(z, [x,y,1])": lambda x, y, z: min(x, y, 1) == z,
    "bool2int(p, x)": lambda p, x: p == x,
    "bool_not(p, q)": lambda p, q: p != q,
    "bool_xor(p, q)": lambda p, q: p != q,
    "bool_xor(p, q, r)": lambda p, q, r: p ^ q == r,
    "bool_and(p, q, r)": lambda p, q, r: p & q == r,
    "bool_or(p, q, r)": lambda p, q, r: p | q == r,
    "bool_clause([p,false], [q,r])": lambda p, q, r: p or not q or not r,
    "bool_lin_eq([1,-2], [p,q], x)": lambda p, q, x: p - 2 * q == x,
    "bool_lin_le([1,-2], [p,q], -1)": lambda p, q: p - 2 * q <= -1,
    "array_bool_and([p,q], r)": lambda p, q, r: p & q == r,
    "array_bool_and([p,q])": lambda p, q: p & q,
    "array_bool_and([], r)": lambda r: r,
    "array_bool_or([p,q], r)": lambda p, q, r: p | q == r,
    "array_bool_or([], r)": lambda r: not r,
    "array_bool_xor([p,q,r,true])": lambda p, q, r: (p + q + r) % 2 == 0,
    "array_int_element(x, [2,-1], y)": lambda x, y: (x, y) in ((1, 2), (2, -1)),
    "array_int_element(x, [], y)": lambda x, y: False,
    "array_var_int_element(x, [y,x], z)": lambda x, y, z: x >= 1 and [y, x][x - 1] == z,
    "array_bool_element(x, [true,false], p)": lambda x, p: (x, p) in ((1, 1), (2, 0)),
    "array_var_bool_element(x, [p,q], r)": lambda x, p, q, r: x >= 1 and [p, q][x - 1] == r,
    "set_in(x, {-1,1,2})": lambda x: x in (-1, 1, 2),
    "set_in(x, a)": lambda x, a: x in a,
    "set_in(x, b)": lambda x, b: x in b,
    "set_in(x, c)": lambda x, c: x in c,
    "set_in(2, b)": lambda b: 2 in b,
    "set_card(b, x)": lambda b, x: len(b) == x,
    "set_card({3,5}, x)": lambda x: x == 2,
    "set_eq(a, b)": lambda a, b: a == b,
    "set_eq(a, 1..1)": lambda a: a == {1},
    "set_ne(a, b)": lambda a, b: a != b,
    "set_subset(b, a)": lambda a, b: b <= a,
    "set_subset(b, 0..1000000000000)": lambda b: -1 not in b,
    "set_superset(a, c)": lambda a, c: a >= c,
    "set_le(a, b)": lambda a, b: sorted(a) <= sorted(b),
    "set_lt(b, c)": lambda b, c: sorted(b) < sorted(c),
    "set_lt(1..50, c)": lambda c: list(range(1, 51)) < sorted(c),
    "set_union(a, c, b)": lambda a, b, c: a | c == b,
    "set_intersect(b, c, a)": lambda a, b, c: b & c == a,
    "set_diff(b, c, a)": lambda a, b, c: b - c == a,
    "set_diff(1..3, a, 2..3)": lambda a: a == {1},
    "set_symdiff(a, b, c)": lambda a, b, c: a ^ b == c,
    "array_set_element(x, [{}, 1..2], b)": lambda x, b: x >= 1 and [set(), {1, 2}][x - 1] == b,
    "array_var_set_element(x, [c, {2}], a)": lambda x, a, c: x >= 1 and [c, {2}][x - 1] == a,
}
FORMS = {"_reif": operator.eq, "_imp": operator.le}


def module_of(call, names, truth=""):
    declarations = "".join(f"var {VARIABLES[name][0]}: {name} :: output_var;" for name in names)
    return read(f"{declarations}{truth}constraint {call}; solve satisfy;".encode(), "test")


def check(module, expected):
    """Sets are checked as they are read, and as Booleans."""
    expected = {tuple(Domain.of(v) if isinstance(v, frozenset) else v for v in row) for row in expected}
    verify(module)
    assert output_tuples(module) == expected
    expand_sets.run(module)
    verify(module)
    assert all(var.type is not Type.SET for var in module.variables)
    assert output_tuples(module) == expected


@pytest.mark.parametrize("call", DEFINITIONS)
def test_a_builtin_and_its_reified_forms(call):
    definition = DEFINITIONS[call]
    names = definition.__code__.co_varnames[: definition.__code__.co_argcount]
    truths = {row: bool(definition(*row)) for row in product(*[VARIABLES[name][1] for name in names])}
    check(module_of(call, names), [row for row in truths if truths[row]])
    for suffix, agrees in FORMS.items():
        controlled = call.replace("(", f"{suffix}(", 1)[:-1] + ", t)"
        expected = [(*row, t) for row in truths for t in (0, 1) if agrees(t, truths[row])]
        check(module_of(controlled, names, "var bool: t :: output_var;"), expected)
