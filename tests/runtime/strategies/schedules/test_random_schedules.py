"""On tangled little schedules the searches end, give only solutions, and mostly give an optimal one."""

import os
from random import Random

from support.brute_force import solutions
from support.schedules import compiled

from fzncc.backend.lower import lower
from fzncc.frontend.reader import read
from fzncc.runtime.search import Search
from fzncc.runtime.settings import Settings

MODELS = int(os.environ.get("FZNCC_RANDOM_SCHEDULES", "60"))
STARTS = ["s0", "s1", "s2"]


class Tangle(Random):
    """FlatZinc with repeated and fixed tasks, zero and variable amounts, holes, holds and lags of either sign."""

    def text(self):
        domains = [self.choice(["0..8", "-2..6", "{0, 1, 4, 5, 7, 8}"]) for _ in STARTS]
        lines = [f"var {domain}: {start} :: output_var;" for domain, start in zip(domains, STARTS, strict=True)]
        lines += ["var 0..2: m :: output_var;", "var bool: b :: output_var;", "var bool: p;", "var bool: q;"]
        lines += ["var -20..20: gap;", "var -99..99: cost :: output_var;"]
        constraints = ["int_lin_eq([1, -1, 1], [gap, s1, s0], 0)", self.cost(), *self.pair()]
        constraints += [self.resource() for _ in range(self.randint(1, 2))]
        constraints += [self.precedence() for _ in range(self.randint(0, 2))]
        return "\n".join([*lines, *(f"constraint {each};" for each in constraints), "solve minimize cost;"])

    def some(self, options, count):
        return f"[{', '.join(map(str, self.choices(options, k=count)))}]"

    def resource(self):
        count = self.randint(2, 3)
        starts = self.sample([*STARTS, "3"], count) if self.random() < 0.8 else self.choices(STARTS, k=count)
        durations = [self.choice(["1", "2", "3", "0", "m", "gap" if start == "s0" else "2"]) for start in starts]
        tasks = f"[{', '.join(starts)}], [{', '.join(durations)}]"
        if self.random() < 0.5:
            return f"fzn_disjunctive({tasks})"
        return f"fzn_cumulative({tasks}, {self.some([1, 1, 2, 'm'], count)}, {self.choice([1, 2, 3, 'm'])})"

    def precedence(self):
        before, after = self.sample(STARTS, 2)
        return f"int_lin_le([1, -1, {self.randint(0, 1)}], [{before}, {after}, m], {self.randint(-2, 3)})"

    def pair(self):
        one, other = self.sample(STARTS, 2)
        return [
            f"int_lin_le_reif([1, -1], [{one}, {other}], {-self.randint(0, 3)}, p)",
            f"int_lin_le_reif([-1, 1], [{one}, {other}], {-self.randint(0, 3)}, q)",
            f"bool_clause([p, q], [{self.choice(['', 'b'])}])",
        ]

    def cost(self):
        if self.random() < 0.6:
            return "array_int_maximum(cost, [s0, s1, s2])"
        return f"int_lin_eq([-1, {self.some([-1, 1, 2], 4)[1:]}, [cost, s0, s1, s2, m], 0)"


def test_random_schedules():
    searched = optimal = 0
    for seed in range(MODELS):
        text = Tangle(seed).text()
        module = compiled(text)
        if module.contradiction or not (program := lower(module).program).structures:
            continue
        search = Search(program, Settings(iterations=20_000, parameters={"tabu": 0, "annealing": 0, "repair": 0}))
        search.run(lambda: False)
        original = read(text.encode(), "tangle.fzn")
        costs = {cost for (cost,) in solutions(original, [original.objective])}
        found = search.status().objective
        assert found is None or found in costs, seed
        searched += bool(costs)
        optimal += bool(costs) and found == min(costs)
    assert optimal >= 0.9 * searched > MODELS // 3
