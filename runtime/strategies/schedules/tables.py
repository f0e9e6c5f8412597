"""The arguments of a `schedule` structure, and what can be told from them before the search."""

from typing import NamedTuple

import numpy as np

from fzncc.runtime.program import Ints, Program

WORD_BITS = 62


class ScheduleProblem(NamedTuple):
    """As the IR's operation has them, with a slot in place of each term."""

    starts: Ints
    before: Ints
    after: Ints
    lags: Ints
    binding: Ints
    capacities: Ints
    setup_places: Ints
    setups: Ints
    resources: Ints
    users: Ints
    offsets: Ints
    durations: Ints
    usages: Ints
    held: Ints
    releasers: Ints
    overruns: Ints
    firsts: Ints
    seconds: Ints
    leads: Ints
    trails: Ints
    apart: Ints
    finishers: Ints
    tails: Ints
    only_makespan: int
    choosers: Ints
    choices: Ints

    def amounts(self) -> Ints:
        """The slots of everything but the starts."""
        of_uses = (self.capacities, self.offsets, self.durations, self.usages, self.overruns)
        return np.concatenate([self.lags, self.binding, *of_uses, self.leads, self.trails, self.apart, self.tails])

    def is_static(self, program: Program) -> bool:
        """Are the starts all that there is to choose?"""
        amounts = self.amounts()
        return bool((program.low[amounts] == program.high[amounts]).all())

    def has_machine_choices(self, program: Program) -> bool:
        optional = self.users[program.low[self.usages] < program.high[self.usages]]
        return len(np.unique(optional)) < len(optional)

    def has_only_machines(self, program: Program) -> bool:
        """Single pairs are allowed for, as long as they are the lesser part."""
        return bool((program.high[self.capacities] == 1).all()) and len(self.users) > len(self.firsts)


class Lanes(NamedTuple):
    """Several resources share a profile, each in some bits of one word, so that one subtraction tests them all."""

    profiles: Ints  # of each resource
    shifts: Ints  # where its bits begin
    guards: Ints  # of each profile: the bit above each lane, which a demand that does not fit borrows


def pack_lanes(tables: ScheduleProblem, program: Program) -> Lanes:
    """Sharing makes a profile longer. It pays only for resources that most tasks use."""
    sizes = np.bincount(tables.resources, minlength=len(tables.capacities))
    profiles, shifts, guards = [], [], []
    open_profile, taken = -1, WORD_BITS
    for capacity, size in zip(program.high[tables.capacities].tolist(), sizes.tolist(), strict=True):
        width = max(capacity, 1).bit_length() + 1
        shares = capacity > 1 and 5 * size >= len(tables.starts)
        if shares and taken + width > WORD_BITS:
            open_profile, taken = len(guards), 0
            guards.append(0)
        elif not shares:
            guards.append(0)
        profiles.append(open_profile if shares else len(guards) - 1)
        shifts.append(taken if shares else 0)
        guards[profiles[-1]] |= 1 << (shifts[-1] + width - 1)
        taken += width * shares
    return Lanes(np.array(profiles, np.int64), np.array(shifts, np.int64), np.array(guards, np.int64))
