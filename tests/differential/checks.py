"""Holds each stage of the solver to a model's known solutions. A disagreement is an `AssertionError`."""

import re
from random import Random
from unittest.mock import patch

from differential.engine_checks import check_engine
from differential.generator import has_huge_numbers, random_model
from support.brute_force import TooWide, solutions

from fzncc.backend import distinct_forms
from fzncc.compiler import BACKEND, FRONTEND, compile_source
from fzncc.ir.domain import Domain
from fzncc.ir.errors import InputError
from fzncc.ir.module import Preserves
from fzncc.ir.verify import verify
from fzncc.passes.schedules import gather_disjunctions
from fzncc.runtime.search import Search
from fzncc.runtime.settings import STRATEGIES, Settings
from fzncc.source import Source
from fzncc.verdict import Verdict, verdict_of

ITERATIONS = 60
MOST_TRIES = 3000  # of brute force after one pass; past that, the next pass's check stands for both
PROVING = "repair"
REFUSAL = re.compile(r"too large|64 bits|outside the limit of ±\(2\^63 - 1\)")


def check_seed(seed, each_stage=True):
    """Returns what the solver concluded, for statistics. Without `each_stage`, only its answers are checked."""
    try:
        with (  # no small model would reach the usual thresholds
            patch.object(gather_disjunctions, "FEWEST_TASKS", 3 + seed % 2),
            patch.object(distinct_forms, "TERMS_PER_VARIABLE", 1),
        ):
            return Trial(random_model(seed), Random(seed)).run(each_stage)
    except Exception as error:
        if isinstance(error, InputError) and has_huge_numbers(seed) and REFUSAL.search(error.cause):
            return "refused"
        error.add_note(f"To see this model: PYTHONPATH=tests python -m differential 1 {seed}")
        raise


def plain(values):
    return tuple(frozenset(value) if isinstance(value, Domain) else value for value in values)


class Trial:
    def __init__(self, model, random):
        self.model, self.random, self.expected = model, random, set(model.rows)
        self.enumerates = model.goal == "satisfy" and random.random() < 0.6
        self.variables = self.last_state = None

    def run(self, each_stage):
        after = self.after if each_stage else self.find_variables
        compiled = compile_source(Source(self.model.text().encode(), "random"), self.enumerates, after)
        if compiled.lowered is None:
            module = compiled.module
            solved = module.contradiction is None and not (module.statements and compiled.checker().fault([]))
            return self.check_claim(compiled, [[]] * solved, True, "the passes")
        if each_stage:
            check_engine(compiled, self.random)
        other = self.random.choice([name for name in STRATEGIES if name != PROVING]) if each_stage else "default"
        verdict = self.check_search(compiled, other, ITERATIONS)
        if not each_stage and verdict not in (Verdict.SATISFIED.value, Verdict.UNKNOWN.value):
            return verdict
        return self.check_search(compiled, PROVING, None)

    def find_variables(self, stage, module):
        if stage == FRONTEND:
            by_name = {var.name: var for var in module.variables}
            self.variables = [by_name[str(variable)] for variable in self.model.variables]

    def after(self, stage, module):
        self.find_variables(stage, module)
        state = (set(module.statements), [var.domain for var in module.variables], "guard-domains" in module.passes)
        if stage in (FRONTEND, BACKEND) or (state == self.last_state and module.contradiction is None):
            return
        self.last_state = state
        verify(module)
        try:
            found = set(map(plain, solutions(module, self.variables, MOST_TRIES)))
        except TooWide:
            return
        assert found <= self.expected, f"{stage} lets in {found - self.expected}"
        if module.preserves >= Preserves.OPTIMUM:
            assert self.model.optimum(found) == self.model.optimum(self.expected), f"{stage} loses the optimum"
        if module.preserves is Preserves.SOLUTIONS:
            assert self.model.projected(found) == self.model.projected(self.expected), f"{stage} loses solutions"

    def check_search(self, compiled, strategy, iterations):
        settings = Settings(strategy, self.random.randrange(1000), iterations=iterations, all_solutions=self.enumerates)
        search, found, polls = Search(compiled.lowered.program, settings), [], iter(range(50 + len(self.expected) * 4))

        def poll():
            found.extend(search.take_solutions())
            return next(polls, None) is None

        exhausted = search.run(poll)
        return self.check_claim(
            compiled, [each.tolist() for each in found + search.take_solutions()], exhausted, strategy
        )

    def check_claim(self, compiled, found, exhausted, who):
        checker, rows = compiled.checker(), set()
        for decisions in found:
            assert (fault := checker.fault(decisions)) is None, f"the final check caught {who}: {fault}"
            rows.add(plain(checker.values[var] for var in self.variables))
        assert rows <= self.expected, f"{who} gives the wrong answers {rows - self.expected}"
        verdict = verdict_of(compiled.module, found=bool(rows), exhausted=exhausted, enumerated=self.enumerates)
        if verdict in (Verdict.UNSATISFIABLE, Verdict.OPTIMAL):
            assert self.model.optimum(rows) == self.model.optimum(self.expected), f"{who} says {verdict.value}"
        if verdict is Verdict.ALL_SOLUTIONS:
            assert self.model.projected(rows) == self.model.projected(self.expected), f"{who} says {verdict.value}"
        return verdict.value
