"""`arg_max` and `arg_min`."""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.advising import Advising
from cython.cimports.fzncc.runtime.invariants.invariant import Suggestion
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints

from fzncc.runtime.program import Call


@cython.final
@cython.cclass
class ArgExtreme(Advising):
    """Only when the leader falls back are all inputs looked at."""

    xs: Ints
    count: Int
    first: Int
    sign: Int
    leader: Int
    lead: Int  # the leader's value, times the sign
    in_doubt: Flag

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        xs, self.first = call.args.xs, call.args.first
        self.xs, self.count, self.sign = self.watch_all(xs, 0), len(xs), 1 if call.kind == "arg_max" else -1
        self.in_doubt = True
        self.settle()

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        if self.sign * new > self.lead or (self.sign * new == self.lead and position < self.leader):
            self.lead_with(position, new)
            self.defer()
        elif position == self.leader:
            self.in_doubt = True
            self.defer()

    @cython.cfunc
    def lead_with(self, position: Int, value: Int) -> cython.void:
        self.trail.write(cython.address(self.leader), position)
        self.trail.write(cython.address(self.lead), self.sign * value)

    @cython.cfunc
    def settle(self) -> cython.void:
        if self.in_doubt:
            self.in_doubt = False
            self.engine.work += self.count // 8
            best: Int = 0
            for position in range(self.count):
                if self.sign * self.values[self.xs[position]] > self.sign * self.values[self.xs[best]]:
                    best = position
            self.lead_with(best, self.values[self.xs[best]])
        self.engine.assign(self.output, self.first + self.leader)

    @cython.cfunc
    def advise(self, output: Int, wanted: Int) -> Suggestion:
        """The wanted input overtakes the leader, or the leader falls behind it."""
        named: Flag = self.first <= wanted <= self.first + (self.count - 1)
        position = wanted - self.first if named else self.below(self.count)
        step = self.sign if position > self.leader else 0
        if self.below(2):
            return self.ask_beyond(self.xs[position], self.values[self.xs[self.leader]], step)
        return self.ask_beyond(self.xs[self.leader], self.values[self.xs[position]], -step)


KINDS = {"arg_max": ArgExtreme, "arg_min": ArgExtreme}
