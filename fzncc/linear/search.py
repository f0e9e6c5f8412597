"""The search with HiGHS as a whole: sub-MIPs where the model is linear, and polishing of floats in any case."""

from collections.abc import Callable
from contextlib import suppress
from random import Random

from fzncc.folded import Folded
from fzncc.ir.domain import Domain
from fzncc.ir.reals import is_float
from fzncc.ir.terms import Var
from fzncc.linear.columns import NotLinear
from fzncc.linear.findings import Findings
from fzncc.linear.intervals import implied_intervals
from fzncc.linear.mip_search import MipSearch
from fzncc.linear.model import Model, Values, evaluate
from fzncc.linear.polish import Polisher
from fzncc.passes.floats.grids import clipped, plausible_reach

WORK_PER_TERM = 500  # of the model, to set the search up
CHECK_WORK_PER_TERM = 150  # and to check an assignment
SHAKEN_SHARES = (0.05, 0.2, 1.0)  # of the free floats that a restart draws anew
INTEGER_SHAKES = 0.5  # the share of the restarts that also change one integer
WIDEST_INTEGER_STEP = 10


class LinearSearch:
    def __init__(
        self, folded: Folded, seed: int, should_stop: Callable[[], bool], on_solution: Callable[[Values], None]
    ) -> None:
        self.model = model = Model(folded)
        self.findings, self.random = Findings(model, on_solution), Random(seed)
        self.work = WORK_PER_TERM * model.size  # since the caller last took it
        reach = plausible_reach(folded.statements) if any(map(is_float, model.free)) else 0.0
        implied = implied_intervals(model) if reach else {}
        self.intervals = {var: clipped(implied.get(var, var.interval), reach) for var in model.free if is_float(var)}
        widths = {var: high - low for var, (low, high) in self.intervals.items() if low < high}
        self.polisher = Polisher(model, widths, should_stop) if widths else None
        self.mip: MipSearch | None = None
        with suppress(NotLinear):
            self.mip = MipSearch(model, self.findings, self.random, should_stop)
        self._integers: Values | None = None  # of the latest assignment that was handed over
        self._free_integers = [var for var in model.free if not is_float(var)]
        self._restarts = 0

    @property
    def has_mip(self) -> bool:
        return self.mip is not None and not self.mip.is_over

    @property
    def can_restart(self) -> bool:
        """Other starts may lead to other local optima."""
        polisher = self.polisher
        return polisher is not None and (not polisher.is_linear or self.mip is None or not self.mip.columns.is_exact)

    def hand_over(self, values: Values, is_solution: bool) -> None:
        """An assignment of the local search. Its free floats are only on a grid, so they are polished."""
        self._integers = values
        self.work += CHECK_WORK_PER_TERM * self.model.size
        if self.polisher is None:
            self.findings.offer(values if is_solution else None, is_new=False)
        elif not self.has_mip or (is_solution and self.findings.is_better(self.model.cost(values))):
            self._polish(values)

    def step(self) -> None:
        if self.mip is not None and not self.mip.is_over:
            self.work += self.mip.step()
        elif self.can_restart:
            self._restart()

    def _base(self) -> Values:
        """The assignment that a restart changes."""
        if known := self.findings.best or self._integers:
            return known
        middles: Values = {var: (low + high) / 2 for var, (low, high) in self.intervals.items()}
        middles |= {var: value for var, value in self.model.folded.start.items() if var in middles}
        return middles | {var: _nearest(var.domain, 0) for var in self._free_integers}

    def _restart(self) -> None:
        start, random = dict(self._base()), self.random
        if self._free_integers and self._restarts and random.random() < INTEGER_SHAKES:
            self._shake_integer(start, random.choice(self._free_integers))
        share = random.choice(SHAKEN_SHARES) if self.findings.best else 1.0
        count = max(1, round(share * len(self.intervals))) if self._restarts else 0
        # Bounds are often far wider than the values that matter, so every other restart draws at a smaller scale.
        scale = random.choice((1.0, 10 ** -random.uniform(0, 4)))
        for var in random.sample(list(self.intervals), count):
            low, high = self.intervals[var]
            nearest = min(max(low, 0.0), high)
            start[var] = nearest + scale * (random.uniform(low, high) - nearest)
        self._restarts += 1
        self.work += CHECK_WORK_PER_TERM * self.model.size
        if evaluate(self.model.definitions, start):
            self._polish(start)

    def _shake_integer(self, values: Values, var: Var) -> None:
        """The local search judges the integers by floats on its grid, which may have no point that suits them."""
        width = min(var.domain.high - var.domain.low, WIDEST_INTEGER_STEP)
        values[var] = _nearest(var.domain, values[var] + self.random.randint(-width, width))
        if self.findings.best is None:
            self._integers = values

    def _polish(self, start: Values) -> None:
        assert self.polisher is not None
        if not self.model.sign:
            self.findings.offer(self.model.solution_from(start))
        if not self.findings.is_settled:
            solution, work = self.polisher.polish(start)
            self.work += work
            self.findings.offer(solution)


def _nearest(domain: Domain, value: int) -> int:
    return min((min(max(value, low), high) for low, high in domain.ranges), key=lambda each: abs(each - value))
