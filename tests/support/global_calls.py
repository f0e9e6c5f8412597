"""Small random calls of global constraints, in MiniZinc."""

from random import Random
from typing import NamedTuple


class Slot(NamedTuple):
    """A place for an integer variable. It holds a variable of its own, a constant, or an earlier slot's variable."""

    low: int
    high: int
    values: list[int]
    repeats: int | None = None


class Draw(Random):
    """Draws a call's arguments. In their text, `<3>` stands for slot 3."""

    def __init__(self, seed):
        super().__init__(seed)
        self.slots = []
        self.first = self.choice([1, 1, 0, -2, 3])
        self.n = self.choice([1, 2, 3, 3, 3, 4])
        self.few = min(self.n, 3)

    def int(self, low=0, high=2):
        alike = [i for i, slot in enumerate(self.slots) if slot[:2] == (low, high) and len(slot.values) > 1]
        values, luck = list(range(low, high + 1)), self.random()
        if luck < 0.1 and alike:
            self.slots.append(Slot(low, high, [], self.choice(alike)))
        else:
            crowded = sum(len(slot.values) > 1 for slot in self.slots) >= 5
            size = 1 if crowded or (self.slots and luck < 0.2) else 2 if luck < 0.3 else len(values)
            self.slots.append(Slot(low, high, sorted(self.sample(values, min(size, len(values))))))
        return f"<{len(self.slots) - 1}>"

    def bool(self):
        return f"({self.int(0, 1)} = 1)"

    def array(self, cells, first=None):
        first = self.first if first is None else first
        return f"array1d({first}..{first + len(cells) - 1}, [{', '.join(map(str, cells))}])"

    def ints(self, count=None, low=0, high=2, first=None):
        return self.array([self.int(low, high) for _ in range(self.n if count is None else count)], first)

    def bools(self, count=None):
        return self.array([self.bool() for _ in range(count or self.n)])

    def optional(self, low=0, high=2):
        return f"if {self.bool()} then {self.int(low, high)} else <> endif"

    def optionals(self, count, low=0, high=2):
        return self.array([self.optional(low, high) for _ in range(count)])

    def positions(self, first=None, values_from=None):
        low = self.first if values_from is None else values_from
        return self.ints(self.n, low, low + self.n - 1 + (self.n < 3), first)

    def constants(self, count, low=0, high=2, first=None):
        return self.array([self.randint(low, high) for _ in range(count)], first)

    def distinct(self, count):
        return self.array(self.sample(range(4), count))

    def set(self, low=0, high=2):
        return "{" + ", ".join(map(str, self.sample(range(low, high + 1), self.randint(1, high - low)))) + "}"

    def matrix(self, rows, columns, cell):
        (top, bottom), (left, right) = rows, columns
        cells = [str(cell()) for _ in range((bottom - top + 1) * (right - left + 1))]
        return f"array2d({top}..{bottom}, {left}..{right}, [{', '.join(cells)}])"

    def table(self, cell):
        return self.matrix((1, self.randint(1, 5)), (self.first, self.first + self.n - 1), cell)

    def transitions(self, low, high):
        return self.matrix((1, 3), (low, high), lambda: self.choice([0, 1, 1, 2, 2, 3, 3]))


def _regular_over_a_range(g):
    low = g.choice([-1, 0, 2, 30])
    return (
        f"regular({g.ints(None, low, low + 2)}, 3, {low}..{low + 1}, {g.transitions(low, low + 1)}, 1, {g.set(1, 3)})"
    )


_DIAGRAM = "3, [1, 2, 2], 4, [1, 1, 2, 3], [{0}, {1, 2}, {0, 2}, {1}]"

CALLS = {
    "all_different": lambda g: f"all_different({g.ints(None, 0, 3)})",
    "all_different_except": lambda g: f"all_different_except({g.ints()}, {g.set()})",
    "all_different_except_0": lambda g: f"all_different_except_0({g.ints()})",
    "all_different_opt": lambda g: f"all_different({g.optionals(2)})",
    "all_equal": lambda g: f"all_equal({g.ints()})",
    "nvalue": lambda g: f"nvalue({g.int(0, 3)}, {g.ints()})",
    "among": lambda g: f"among({g.int()}, {g.ints()}, {g.set()})",
    **{
        f"count_{relation}": lambda g, relation=relation: f"count_{relation}({g.ints(g.few)}, {g.int()}, {g.int()})"
        for relation in ("eq", "neq", "leq", "lt", "geq", "gt")
    },
    "global_cardinality": lambda g: f"global_cardinality({g.ints(3)}, {g.constants(2)}, {g.ints(2)})",
    "global_cardinality_closed": lambda g: (
        f"global_cardinality_closed({g.ints(3, 0, 3)}, {g.distinct(2)}, {g.ints(2)})"
    ),
    **{
        f"{name}_low_up": lambda g, name=name: (
            f"{name}({g.ints(3, 0, 3)}, {g.distinct(3)}, {g.constants(3, 0, 1)}, {g.constants(3, 1, 3)})"
        )
        for name in ("global_cardinality", "global_cardinality_closed")
    },
    "circuit": lambda g: f"circuit({g.positions()})",
    "subcircuit": lambda g: f"subcircuit({g.positions()})",
    "inverse": lambda g: f"inverse({g.ints(g.few, 0, 2)}, {g.ints(g.few, g.first, g.first + 2, first=0)})",
    "inverse_in_range": lambda g: f"inverse_in_range({g.ints(2, 0, 3, first=0)}, {g.ints(3, -1, 1, first=1)})",
    "symmetric_all_different": lambda g: f"symmetric_all_different({g.positions()})",
    "table": lambda g: f"table({g.ints()}, {g.table(lambda: g.randint(0, 2))})",
    "table_bool": lambda g: f"table({g.bools()}, {g.table(lambda: g.choice(['true', 'false']))})",
    "regular": lambda g: f"regular({g.ints(None, 1, 3)}, 3, 2, {g.transitions(1, 2)}, 1, {g.set(1, 3)})",
    "regular_set": _regular_over_a_range,
    "regular_nfa": lambda g: (
        f"regular_nfa({g.ints(None, 1, 3)}, 3, 2, {g.matrix((1, 3), (1, 2), lambda: g.set(1, 3))}, 1, {g.set(1, 3)})"
    ),
    "cost_regular": lambda g: (
        f"cost_regular({g.ints(g.few, 1, 3)}, 3, 2, {g.transitions(1, 2)}, 1, {g.set(1, 3)}, "
        f"{g.matrix((1, 3), (1, 2), lambda: g.randint(-1, 2))}, {g.int(-1, 4)})"
    ),
    "mdd": lambda g: f"mdd({g.ints(2, first=1)}, {_DIAGRAM}, [2, 3, 0, 0])",
    "cost_mdd": lambda g: (
        f"cost_mdd({g.ints(2, first=1)}, {_DIAGRAM}, {g.constants(4, first=1)}, [2, 3, 0, 0], {g.int(0, 4)})"
    ),
    "member": lambda g: f"member({g.ints()}, {g.int()})",
    "member_bool": lambda g: f"member({g.bools()}, {g.bool()})",
    **{
        name: lambda g, name=name: f"{name}({g.ints(None, 0, 3)})"
        for name in ("increasing", "decreasing", "strictly_increasing", "strictly_decreasing")
    },
    "increasing_bool": lambda g: f"increasing({g.bools()})",
    "lex_less": lambda g: f"lex_less({g.ints(g.few)}, {g.ints(g.randint(2, 3))})",
    "lex_lesseq": lambda g: f"lex_lesseq({g.ints(g.few)}, {g.ints(g.randint(2, 3))})",
    "lex_less_bool": lambda g: f"lex_less({g.bools(g.few)}, {g.bools(2)})",
    "lex_chain": lambda g: f"lex_chain_lesseq({g.matrix((1, 2), (1, 3), lambda: g.int(0, 1))})",
    "value_precede": lambda g: f"value_precede({g.randint(0, 2)}, {g.randint(0, 2)}, {g.ints()})",
    "value_precede_chain": lambda g: f"value_precede_chain({g.distinct(3)}, {g.ints()})",
    "seq_precede_chain": lambda g: f"seq_precede_chain({g.ints(None, 0, 3)})",
    "arg_max": lambda g: f"maximum_arg({g.ints()}, {g.int(g.first, g.first + 3)})",
    "arg_min": lambda g: f"minimum_arg({g.ints()}, {g.int(g.first, g.first + 3)})",
    "arg_max_bool": lambda g: f"maximum_arg({g.bools()}, {g.int(g.first, g.first + 3)})",
    "cumulative": lambda g: f"cumulative({g.ints(2)}, {g.ints(2)}, {g.ints(2)}, {g.int(1, 3)})",
    "cumulative_fixed": lambda g: f"cumulative({g.ints(4)}, {g.constants(4)}, {g.constants(4)}, {g.int(2, 4)})",
    "cumulative_opt": lambda g: f"cumulative({g.optionals(2)}, {g.ints(2)}, {g.constants(2, 1, 3)}, 2)",
    "disjunctive": lambda g: f"disjunctive({g.ints(g.few)}, {g.ints(g.few, -1, 2)})",
    "disjunctive_strict": lambda g: f"disjunctive_strict({g.ints(g.few)}, {g.ints(g.few)})",
    "disjunctive_opt": lambda g: f"disjunctive({g.optionals(2)}, {g.ints(2)})",
    "disjunctive_strict_opt": lambda g: f"disjunctive_strict({g.optionals(2)}, {g.ints(2)})",
    "diffn": lambda g: f"diffn({g.ints(2)}, {g.ints(2, 0, 1)}, {g.ints(2)}, {g.constants(2)})",
    "diffn_nonstrict": lambda g: f"diffn_nonstrict({g.ints(2)}, {g.ints(2, 0, 1)}, {g.ints(2)}, {g.constants(2)})",
    "span": lambda g: f"span({g.optional()}, {g.int(0, 3)}, {g.optionals(2)}, {g.constants(2)})",
    "alternative": lambda g: f"alternative({g.int()}, {g.int()}, {g.optionals(2)}, {g.constants(2)})",
    "bin_packing": lambda g: f"bin_packing({g.randint(2, 4)}, {g.ints()}, {g.constants(g.n, 0, 3)})",
    "bin_packing_capa": lambda g: (
        f"bin_packing_capa({g.constants(2, 2, 4, first=g.randint(0, 1))}, {g.ints()}, {g.constants(g.n)})"
    ),
    "bin_packing_load": lambda g: (
        f"bin_packing_load({g.ints(2, 0, 3, first=g.randint(0, 1))}, {g.ints(g.few)}, {g.constants(g.few)})"
    ),
    "knapsack": lambda g: f"knapsack({g.constants(2)}, {g.constants(2)}, {g.ints(2, -1, 1)}, {g.int()}, {g.int()})",
    "sliding_sum": lambda g: f"sliding_sum(1, {g.randint(1, 3)}, {g.randint(1, 3)}, {g.ints()})",
    "sort": lambda g: f"sort({g.ints(g.few)}, {g.ints(g.few)})",
    "maximum": lambda g: f"max({g.ints()}) = {g.int()}",
    "power": lambda g: f"pow({g.int(-2, 2)}, {g.randint(2, 3)}) = {g.int(-1, 4)}",
    "access": lambda g: f"{g.ints(2)}[{g.int(g.first - 1, g.first + 2)}] = {g.int()}",
    "access_2d": lambda g: f"{g.matrix((0, 1), (2, 3), g.int)}[{g.int(-1, 2)}, {g.int(1, 3)}] = 1",
    "lookup_2d": lambda g: f"{g.matrix((0, 1), (2, 4), lambda: g.randint(0, 2))}[{g.int()}, {g.int(1, 4)}] = {g.int()}",
    "if_then_else": lambda g: f"{g.int()} = if {g.bool()} then {g.int()} elseif {g.bool()} then 2 else {g.int()} endif",
    "if_then_else_partial": lambda g: f"{g.int()} = if {g.bool()} then 2 div {g.int()} else {g.int()} endif",
    "if_then_else_set": lambda g: f"{g.int()} in if {g.bool()} then {g.set()} else {g.set()} endif",
}
