"""FlatZinc whose search has a known course."""

from itertools import combinations
from random import Random


def queens(n):
    names = [f"q{i}" for i in range(1, n + 1)]
    lines = [f"var 1..{n}: {name};" for name in names]
    lines.append(f"array [1..{n}] of var int: q :: output_array([1..{n}]) = [{', '.join(names)}];")
    for (i, a), (j, b) in combinations(enumerate(names), 2):
        lines.append(f"constraint int_ne({a}, {b});")
        lines += [f"constraint int_lin_ne([1, -1], [{a}, {b}], {gap});" for gap in (j - i, i - j)]
    return "\n".join([*lines, "solve satisfy;\n"])


def max_cut(nodes=120, edges=600):
    """Any assignment is a solution, and no search proves one optimal."""
    pairs = Random(1).sample(list(combinations(range(nodes), 2)), edges)
    sides, cuts = [f"x{i}" for i in range(nodes)], [f"c{i}" for i in range(edges)]
    lines = [f"var 0..1: {name};" for name in sides + cuts] + [f"var bool: b{i};" for i in range(edges)]
    lines.append(f"var 0..{edges}: cut :: output_var;")
    lines.append(f"array [1..{nodes}] of var int: side :: output_array([1..{nodes}]) = [{', '.join(sides)}];")
    for i, (a, b) in enumerate(pairs):
        lines.append(f"constraint int_ne_reif(x{a}, x{b}, b{i}) :: defines_var(b{i});")
        lines.append(f"constraint bool2int(b{i}, c{i}) :: defines_var(c{i});")
    lines.append(f"constraint int_lin_eq({[1] * edges + [-1]}, [{', '.join(cuts)}, cut], 0) :: defines_var(cut);")
    return "\n".join([*lines, "solve maximize cut;\n"])


def market_split(rows=9, columns=70):
    """Too many equations to be met by chance, and too many variables to prove that."""
    random, names = Random(1), ", ".join(f"x{i}" for i in range(columns))
    lines = [f"var 0..1: x{i};" for i in range(columns)]
    lines.append(f"array [1..{columns}] of var int: x :: output_array([1..{columns}]) = [{names}];")
    for _ in range(rows):
        weights = [random.randint(2, 999) for _ in range(columns)]
        lines.append(f"constraint int_lin_eq({weights}, x, {sum(weights) // 2});")
    return "\n".join([*lines, "solve satisfy;\n"])
