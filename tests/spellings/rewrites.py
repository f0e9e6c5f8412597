"""Writes one small problem in many equivalent ways. The data has a seed of its own, and the spelling another.

The choices: Booleans or 0/1 integers, an implication or a big constant, a lookup or a table or indicators, a global or
its decomposition, the first index, helper variables that only copy others, and the order of the constraints.
"""

from itertools import combinations
from random import Random


class Model:
    def __init__(self, seed):
        self.random, self.items = Random(seed), []
        self.first = self.random.choice([1, 1, 0, -2, 5])

    def either(self, *options):
        return self.random.choice(options)

    def span(self, name, size):
        self.items.append(f"set of int: {name} = {self.first}..{self.first + size - 1}")

    def constants(self, name, index_sets, values):
        dimensions = index_sets.count(",") + 1
        self.items.append(f"array[{index_sets}] of int: {name} = array{dimensions}d({index_sets}, {values})")

    def variables(self, name, index_sets, domain):
        """Returns the name to read them by, which may be that of a copy."""
        self.items.append(f"array[{index_sets}] of var {domain}: {name}")
        if self.random.random() < 0.7:
            return name
        self.items.append(f"array[{index_sets}] of var {domain}: {name}_copy")
        self.require(f"forall(i in index_set(array1d({name})))(array1d({name}_copy)[i] = array1d({name})[i])")
        return f"{name}_copy"

    def flags(self, name, index_sets):
        return self.variables(name, index_sets, self.either("bool", "0..1"))

    def require(self, constraint):
        self.items.append(f"constraint {constraint}")

    def implies(self, flag, lesser, greater, big):
        return self.either(
            f"({flag} = 1 -> {lesser} <= {greater})",
            f"({flag} = 0 \\/ {greater} >= {lesser})",
            f"{lesser} <= {greater} + {big} * (1 - {flag})",
            f"if {flag} > 0 then {lesser} <= {greater} endif",
        )

    def one_of(self, flags):
        return self.either(f"sum({flags}) = 1", f"sum({flags}) <= 1 /\\ sum({flags}) >= 1", f"count({flags}, 1) = 1")

    def permutation(self, array, values):
        self.require(
            self.either(
                f"all_different({array})",
                f"forall(i, j in {values} where i < j)({array}[i] != {array}[j])",
                f"forall(i, j in {values} where i != j)(abs({array}[i] - {array}[j]) > 0)",
                f"global_cardinality({array}, [v | v in {values}], [1 | v in {values}])",
                f"forall(v in {values})(count({array}, v) = 1)",
                f"forall(v in {values})(sum(i in {values})({array}[i] = v) <= 1)",
                f"forall(v in {values})(exists(i in {values})({array}[i] = v))",
                f"nvalue({array}) = card({values})",
            )
        )

    def entry(self, table, values, row, column):
        """Of a square table, at a variable column."""
        rows = f"[[a, b, {table}[a, b]][c] | a, b in {values}, c in 1..3]"
        return self.either(
            f"{table}[{row}, {column}]",
            f"array1d({table})[({row} - {self.first}) * card({values}) + {column} - {self.first} + 1]",
            f"sum(a, b in {values})({table}[a, b] * ({row} = a /\\ {column} = b))",
            f"(let {{ var 0..max({table}): cell; constraint table([{row}, {column}, cell], "
            f"array2d(1..length({table}), 1..3, {rows})) }} in cell)",
        )

    def choices(self, name, items, values):
        """An expression in `i` and `v` for whether the item has the value, and one in `i` for its value."""
        if self.either(True, False):
            array = self.variables(name, items, values)
            return f"({array}[i] = v)", f"{array}[i]"
        is_turned = self.either(True, False)
        array = self.flags(name, f"{values}, {items}" if is_turned else f"{items}, {values}")
        flag = f"{array}[v, i]" if is_turned else f"{array}[i, v]"
        self.require(f"forall(i in {items})({self.one_of(f'[{flag} + 0 | v in {values}]')})")
        return flag, f"sum(v in {values})(v * {flag})"

    def text(self, objective):
        self.random.shuffle(self.items)
        return ";\n".join(['include "globals.mzn"', *self.items, f"solve minimize {objective};\n"])


def tour(data, model):
    size, first = 6, model.first
    model.span("CITY", size)
    model.constants("d", "CITY, CITY", [data.randint(1, 30) * (a != b) for a in range(size) for b in range(size)])
    way = model.either("successors", "order", "arcs")
    if way == "order":
        visit = model.variables("visit", "CITY", "CITY")
        model.permutation(visit, "CITY")
        leg = model.entry("d", "CITY", f"{visit}[k]", f"{visit}[if k = max(CITY) then {first} else k + 1 endif]")
        return model.text(f"sum(k in CITY)({leg})")
    step = model.variables("step", "CITY", f"1..{size}")
    model.require(f"{step}[{first}] = 1")
    if way == "successors":
        successor = model.variables("next", "CITY", "CITY")
        model.permutation(successor, "CITY")
        model.require(f"forall(i in CITY)({successor}[i] != i)")
        arc, length = f"bool2int({successor}[i] = j)", model.entry("d", "CITY", "i", f"{successor}[i]")
    else:
        arcs = model.flags("arc", "CITY, CITY")
        leaving, entering = f"[{arcs}[i, j] + 0 | j in CITY]", f"[{arcs}[j, i] + 0 | j in CITY]"
        model.require(f"forall(i in CITY)({arcs}[i, i] = 0 /\\ {model.one_of(leaving)})")
        model.require(f"forall(i in CITY)({model.either(model.one_of(entering), f'sum({entering}) = sum({leaving})')})")
        arc, length = f"{arcs}[i, j]", f"sum(j in CITY)(d[i, j] * {arcs}[i, j])"
    growth = model.implies(arc, f"{step}[i] + 1", f"{step}[j]", size)
    growth = model.either(growth, growth, f"({arc} = 1 -> {step}[j] = {step}[i] + 1)")
    model.require(f"forall(i, j in CITY where i != j /\\ j != {first})({growth})")
    return model.text(f"sum(i in CITY)({length})")


def _tasks(data, model, size):
    durations = [data.randint(2, 4) for _ in range(size)]
    model.span("TASK", size)
    model.span("TIME", sum(durations))
    model.constants("p", "TASK", durations)
    model.constants("w", "TASK", [data.randint(1, 5) for _ in range(size)])


def machine(data, model):
    _tasks(data, model, 4)
    start = model.variables("start", "TASK", "TIME")
    one, other, way = f"{start}[i]", f"{start}[j]", model.either("global", "pairs", "switches", "order")
    if way == "global":
        model.require(
            model.either(f"disjunctive({start}, p)", f"cumulative({start}, p, array1d(TASK, [1, 1, 1, 1]), 1)")
        )
    elif way == "pairs":
        apart = model.either(
            f"{one} + p[i] <= {other} \\/ {other} + p[j] <= {one}",
            f"not ({one} < {other} + p[j] /\\ {other} < {one} + p[i])",
            f"abs(2 * {one} + p[i] - 2 * {other} - p[j]) >= p[i] + p[j]",
            f"max({one}, {other}) >= min({one} + p[i], {other} + p[j])",
        )
        model.require(f"forall(i, j in TASK where i {model.either('<', '!=')} j)({apart})")
    elif way == "switches":
        before = model.flags("before", "TASK, TASK")
        order = model.implies(f"{before}[i, j]", f"{one} + p[i]", other, 30)
        model.require(f"forall(i, j in TASK where i != j)({before}[i, j] + {before}[j, i] = 1 /\\ {order})")
    else:
        task = model.variables("task", "TASK", "TASK")
        model.permutation(task, "TASK")
        earlier, later = f"{task}[k - 1]", f"{task}[k]"
        model.require(f"forall(k in TASK where k > min(TASK))({start}[{earlier}] + p[{earlier}] <= {start}[{later}])")
    return model.text(f"sum(i in TASK)(w[i] * ({start}[i] - min(TIME)))")


def resource(data, model):
    _tasks(data, model, 5)
    model.constants("use", "TASK", [3, 2, *[data.randint(1, 3) for _ in range(3)]])
    starts_at, start = model.choices("start", "TASK", "TIME")
    ways = [f"forall(t in TIME)(sum(i in TASK, v in TIME where v <= t /\\ t < v + p[i])(use[i] * {starts_at}) <= 4)"]
    if not start.startswith("sum"):
        other = start.replace("[i]", "[j]")
        ways += [
            f"cumulative([{start} | i in TASK], array1d(p), array1d(use), 4)",
            f"forall(t in TIME)(sum(i in TASK where {start} in t - p[i] + 1..t)(use[i]) <= 4)",
            f"forall(t in TIME)(sum(i in TASK)(use[i] * ({start} <= t /\\ {start} + p[i] > t)) <= 4)",
            f"forall(j in TASK)(sum(i in TASK)(use[i] * ({start} <= {other} /\\ {other} < {start} + p[i])) <= 4)",
        ]
    model.require(model.either(*ways))
    return model.text(f"sum(i in TASK)(w[i] * ({start} - min(TIME)))")


def matching(data, model):
    model.span("ITEM", 5)
    model.constants("cost", "ITEM, ITEM", [data.randint(1, 30) for _ in range(25)])
    has, value = model.choices("place", "ITEM", "ITEM")
    if value.startswith("sum"):
        model.require(f"forall(v in ITEM)(sum(i in ITEM)({has}) {model.either('=', '<=', '>=')} 1)")
        return model.text(f"sum(i, v in ITEM)(cost[i, v] * {has})")
    model.permutation(value.removesuffix("[i]"), "ITEM")
    return model.text(f"sum(i in ITEM)({model.entry('cost', 'ITEM', 'i', value)})")


def colouring(data, model):
    model.span("VERTEX", 6)
    model.span("COLOUR", 4)
    model.constants("price", "COLOUR", [data.randint(1, 9) for _ in range(4)])
    has, colour = model.choices("colour", "VERTEX", "COLOUR")
    ways = ["forall(v in COLOUR)({0} + {1} <= 1)", "forall(v in COLOUR)({0} = 1 -> {1} = 0)", "{2} != {3}"]
    way = model.either(*ways, "forall(v in COLOUR)({0} * {1} = 0)")
    for pair in data.sample(list(combinations(range(model.first, model.first + 6), 2)), 8):
        named = [f"(let {{ int: i = {vertex} }} in {each})" for each in (has, colour) for vertex in pair]
        model.require(way.format(*named))
    return model.text(f"sum(i in VERTEX, v in COLOUR)(price[v] * {has})")


FAMILIES = {each.__name__: each for each in (tour, machine, resource, matching, colouring)}


def rewrite(family, data_seed, spelling_seed):
    return FAMILIES[family](Random(data_seed), Model(spelling_seed))
