"""The row of the speed table for each invariant: how the time of a probe grows with ten times the inputs."""

from collections.abc import Iterator

from benchmarks.own_rows import Row
from benchmarks.running import MODELS, flatten, solve

SIZE = 200  # and ten times that
SECONDS = 1.0
MOST_GROWTH = 2.5  # a probe that reads all its inputs has about 10

# Each is over `x` and `y`, two arrays of n variables from 1 to n.
CONSTRAINTS = {
    "all_different": "all_different(x)",
    "all_equal": "all_equal(x)",
    "among": "among(n div 3, x, 1..n div 2)",
    "arg_max": "arg_max(x) = y[1]",
    "circuit": "circuit(x)",
    "count": "count(x, y[1]) = 9",
    "cumulative": "cumulative(x, [2 | i in N], [1 + i mod 3 | i in N], 4)",
    "diffn": "diffn(x, y, [3 | i in N], [n div 4 | i in N])",
    "disjunctive": "disjunctive(x, [1 + i mod 2 | i in N])",
    "element": "sum(i in 1..20)(x[y[i]]) = n",
    "increasing": "strictly_increasing(x)",
    "inverse": "inverse(x, y)",
    "lex_less": "lex_less(x, y)",
    "loads": "bin_packing(5, x, [1 + i mod 5 | i in N])",
    "max": "max(x) = y[1]",
    "member": "member(x, y[1])",
    "nvalue": "nvalue(n div 2, x)",
    "regular": "regular([x[i] mod 5 + 1 | i in N], 30, 5, array2d(1..30, 1..5, [k * k mod 31 | k in 1..150]), 1, 1..9)",
    "subcircuit": "subcircuit(x)",
    "table": "table(x[1..3], array2d(N, 1..3, [k * k mod n + 1 | k in 1..3 * n]))",
    "value_precede_chain": "value_precede_chain([k | k in 1..n div 4], x)",
    "xor": "xorall([x[i] > y[i] | i in N])",
}


def microseconds_for_a_probe(constraint: str, size: int) -> float:
    flat = flatten([MODELS / "one-invariant.mzn"], f"n = {size}; holds = {constraint};")
    return 1e6 / max(1, solve(flat, SECONDS, "--search", "annealing", "--set", "chains=0").probe_rate)


def invariants(quick: bool) -> Iterator[Row]:
    for name, constraint in list(CONSTRAINTS.items())[: 2 if quick else None]:
        small, large = (microseconds_for_a_probe(constraint, size) for size in (SIZE, 10 * SIZE))
        what = f"Time for a probe, `{name}` from {SIZE} to {10 * SIZE}"
        measured = f"{large / small:.2f} ({small:.2f} to {large:.2f} µs)"
        yield Row(what, measured, f"at most {MOST_GROWTH}", large <= MOST_GROWTH * small)
