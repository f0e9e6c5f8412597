"""What FlatZinc's builtins mean, written apart from the compiler and in the plainest way.

Each has a signature, whose letters `generator.ARGUMENTS` explains. A function's has `=` before its result's letter,
and gives None where it is undefined.
"""

import operator
from itertools import combinations, pairwise
from typing import Any, NamedTuple


class Builtin(NamedTuple):
    signature: list[str]
    meaning: Any

    @property
    def result_place(self):
        return next((place for place, letter in enumerate(self.signature) if letter[0] == "="), None)

    def holds(self, *args):
        place = self.result_place
        if place is None:
            return self.meaning(*args)
        return self.meaning(*args[:place], *args[place + 1 :]) == args[place]


BUILTINS = {}


def declare(names, signature, meaning):
    BUILTINS.update(dict.fromkeys(names.split(), Builtin(signature.split(), meaning)))


def dot(coefficients, xs):
    return sum(map(operator.mul, coefficients, xs))


def quotient(x, y):
    return None if y == 0 else abs(x) // abs(y) * (1 if (x < 0) == (y < 0) else -1)


def power(x, y):
    y = y if abs(y) < 70 else (70 + y % 2) * (1 if y > 0 else -1)  # the same wherever the result fits 64 bits
    return x**y if y >= 0 else quotient(1, x**-y)


def cell(index, first, cells):
    return cells[index - first] if first <= index < first + len(cells) else None


def cell2d(row, column, top, left, width, cells):
    rows = [cells[start : start + width] for start in range(0, len(cells), width)]
    return cell(column, left, cell(row, top, rows) or [])


def distinct(xs, exempt=()):
    return all(a != b or a in exempt for a, b in combinations(xs, 2))


def loads(xs, weights, bins):
    return [sum(w for x, w in zip(xs, weights, strict=True) if x == name) for name in bins]


def counts(xs, cover):
    return [xs.count(value) for value in cover]


def counts_between(xs, cover, lows, highs):
    return all(low <= xs.count(value) <= high for value, low, high in zip(cover, lows, highs, strict=True))


def numbered_loads(xs, weights, first, count):
    bins = range(first, first + count)
    return loads(xs, weights, bins) if all(x in bins for x in xs) else None


def fit_bins(capacities, xs, weights, first):
    filled = numbered_loads(xs, weights, first, len(capacities))
    return filled is not None and all(map(operator.le, filled, capacities))


def subcircuit(xs, first):
    successors = dict(enumerate(xs, first))
    if sorted(xs) != list(successors):
        return False
    visited = [node for node, successor in successors.items() if node != successor]
    walk = visited[:1]
    for _ in visited:
        walk.append(successors[walk[-1]])
    return set(walk) == set(visited)


def inverse(xs, ys, first_x, first_y):
    return set(enumerate(xs, first_x)) == {(i, j) for j, i in enumerate(ys, first_y)}


def accepts(xs, states, symbols, transitions, state, accepting):
    for x in xs:
        state = cell2d(state, x, 1, 1, symbols, transitions) or 0
    return state in accepting


def precede(chain, xs):
    return all(a in xs[:place] for a, b in pairwise(chain) for place, x in enumerate(xs) if x == b)


def cumulative(starts, durations, usages, capacity):
    tasks = list(zip(starts, durations, usages, strict=True))
    return capacity >= 0 and all(sum(u for s, d, u in tasks if s <= t < s + d and u > 0) <= capacity for t in starts)


def apart(boxes, strict):
    """A box has a start and a size for each axis."""
    boxes = [box for box in boxes if strict or all(size for _, size in box)]
    pairs = combinations(boxes, 2)
    return all(any(s + d <= t or t + e <= s for (s, d), (t, e) in zip(a, b, strict=True)) for a, b in pairs)


def disjunctive(strict):
    def holds(starts, durations, present=None):
        tasks = [[task] for i, task in enumerate(zip(starts, durations, strict=True)) if not present or present[i]]
        return min(durations, default=0) >= 0 and apart(tasks, strict)

    return holds


def diffn(strict):
    return lambda *arrays: apart([[(x, w), (y, h)] for x, y, w, h in zip(*arrays, strict=True)], strict)


for _name in ("eq", "ne", "le", "lt", "ge", "gt"):
    _relation, _spelling = getattr(operator, _name), {"ne": "neq", "le": "leq", "ge": "geq"}.get(_name, _name)
    declare(f"int_{_name}", "i i", _relation)
    declare(f"bool_{_name}", "b b", _relation)
    declare(f"int_lin_{_name}", "K I k", lambda cs, xs, k, r=_relation: r(dot(cs, xs), k))
    declare(f"bool_lin_{_name}", "K B k", lambda cs, xs, k, r=_relation: r(dot(cs, xs), k))
    declare(f"count_{_spelling}", "I i i", lambda xs, y, n, r=_relation: r(n, xs.count(y)))

declare("bool2int", "b =i", int)
declare("bool_not", "b =b", operator.not_)
declare("bool_xor", "b b", operator.ne)
declare("bool_and", "b b", lambda a, b: a and b)
declare("bool_or", "b b", lambda a, b: a or b)
declare("array_bool_and", "B", all)
declare("array_bool_or", "B", any)
declare("array_bool_xor", "B", lambda bs: sum(bs) % 2)
declare("bool_clause", "B* B*", lambda positive, negative: any(positive) or not all(negative))
REIFIED_WITHOUT_SUFFIX = ("bool_xor", "bool_and", "bool_or", "array_bool_and", "array_bool_or")

declare("int_abs", "i =i", abs)
declare("int_plus", "i i =i", operator.add)
declare("int_times", "i i =i", operator.mul)
declare("int_div", "i i =i", quotient)
declare("int_mod", "i i =i", lambda x, y: x - y * quotient(x, y) if y else None)
declare("int_pow", "i i =i", power)
declare("int_pow_fixed", "i k =i", power)
for _pick in (max, min):
    declare(f"int_{_pick.__name__}", "i i =i", _pick)
    declare(f"array_int_{_pick.__name__}imum", "=i I+", _pick)
    declare(f"arg_{_pick.__name__}", "I+ first =i", lambda xs, first, pick=_pick: first + xs.index(pick(xs)))

for _type, _one, _constants in (("int", "i", "K"), ("bool", "b", "Kb"), ("set", "s", "Ks")):
    declare(f"array_{_type}_element", f"i {_constants} ={_one}", lambda index, cells: cell(index, 1, cells))
    declare(f"array_var_{_type}_element", f"i {_one.upper()} ={_one}", lambda index, cells: cell(index, 1, cells))
for _type, _one, _many, _rows in (("int", "i", "I", "rows"), ("bool", "b", "B", "rowsb")):
    declare(f"{_type}_element", f"i first {_many} ={_one}", cell)
    declare(f"{_type}_element2d", f"i i first first two {_many}2 ={_one}", cell2d)
    declare(f"member_{_type}", f"{_many} {_one}", operator.contains)
    declare(f"increasing_{_type}", _many, lambda xs: xs == sorted(xs))
    declare(f"strictly_increasing_{_type}", _many, lambda xs: xs == sorted(set(xs)))
    declare(f"lex_less_{_type}", f"{_many} {_many}*", operator.lt)
    declare(f"lex_lesseq_{_type}", f"{_many} {_many}*", operator.le)
    declare(f"table_{_type}", f"{_many}+ {_rows}", lambda xs, t: tuple(xs) in zip(*[iter(t)] * len(xs), strict=True))
declare("if_then_else_int if_then_else_var_int", "cases I+ =i", lambda conditions, xs: xs[conditions.index(1)])

declare("set_in", "i s", lambda x, s: x in s)
declare("set_card", "s =i", len)
for _name, _relation in {"eq": "eq", "ne": "ne", "subset": "le", "superset": "ge"}.items():
    declare(f"set_{_name}", "s s", getattr(operator, _relation))
for _name, _relation in {"union": "or_", "intersect": "and_", "diff": "sub", "symdiff": "xor"}.items():
    declare(f"set_{_name}", "s s =s", getattr(operator, _relation))
declare("set_le", "s s", lambda a, b: sorted(a) <= sorted(b))
declare("set_lt", "s s", lambda a, b: sorted(a) < sorted(b))

declare("all_different_int all_different alldifferent", "I", distinct)
declare("alldifferent_except", "I ks", distinct)
declare("alldifferent_except_0", "I", lambda xs: distinct(xs, [0]))
declare("all_equal_int", "I", lambda xs: len(set(xs)) < 2)
declare("nvalue", "=i I", lambda xs: len(set(xs)))
declare("among", "=i I ks", lambda xs, values: sum(x in values for x in xs))
declare("count_eq count", "I i =i", list.count)
declare("global_cardinality", "I cover =I", counts)
declare("global_cardinality_closed", "I cover =I", lambda xs, cover: counts(xs, cover) if {*xs} <= {*cover} else None)
declare("global_cardinality_low_up", "I cover lows highs", counts_between)
declare("global_cardinality_low_up_closed", "I cover lows highs", lambda *a: {*a[0]} <= {*a[1]} and counts_between(*a))
declare("bin_packing", "weight I weights", lambda most, xs, ws: max(loads(xs, ws, xs), default=0) <= most)
declare("bin_packing_capa", "highs I weights first", fit_bins)
declare("bin_packing_load", "=I I weights first", lambda xs, weights, first: numbered_loads(xs, weights, first, 2))

declare("circuit", "P first", lambda xs, f: subcircuit(xs, f) and all(x != i for i, x in enumerate(xs, f)))
declare("subcircuit", "P first", subcircuit)
declare("inverse", "P P first first", inverse)
declare("regular", "I three two transitions state states", accepts)
declare("value_precede_int", "k k I", lambda a, b, xs: precede([a, b], xs))
declare("value_precede_chain_int", "cover I", precede)
declare("cumulative", "I I I i", cumulative)
for _suffix, _strict in (("", False), ("_strict", True)):
    declare(f"disjunctive{_suffix}", "I I", disjunctive(_strict))
    declare(f"optional_disjunctive{_suffix}", "I I B", disjunctive(_strict))
declare("diffn", "I I I I", diffn(True))
declare("diffn_nonstrict", "I I I I", diffn(False))
