"""Packs several resources into one machine word, so that one subtraction tests whether a task fits them all.

Each resource has a *lane* of bits for what is left of it, and above those a *guard* bit that is set. With 5 and 2 units
left, the word is `1 101 1 10`. A demand that does not fit borrows its lane's guard bit, and no other.
"""

from typing import Any, NamedTuple

import numpy as np

from fzncc.runtime.program import Ints, Program

WORD_BITS = 62  # clear of the sign
# A shared profile has the steps of all its resources, so sharing pays only for a resource that many tasks use.
LEAST_USE_TO_SHARE = 0.2  # of the tasks


class Lanes(NamedTuple):
    profiles: Ints  # of each resource
    shifts: Ints  # of each resource: the bit at which its lane begins
    guards: Ints  # of each profile: all its guard bits


def pack_lanes(schedule: Any, program: Program) -> Lanes:
    use_counts = np.bincount(schedule.resources, minlength=len(schedule.capacities))
    profiles, shifts, guards = [], [], []
    shared_profile, shared_bits = -1, WORD_BITS  # the one that is being filled; none yet
    for capacity, use_count in zip(program.high[schedule.capacities].tolist(), use_counts.tolist(), strict=True):
        width = max(capacity, 1).bit_length() + 1
        if capacity > 1 and use_count / len(schedule.starts) >= LEAST_USE_TO_SHARE:
            if shared_bits + width > WORD_BITS:
                shared_profile, shared_bits = len(guards), 0
                guards.append(0)
            profile, shift = shared_profile, shared_bits
            shared_bits += width
        else:
            profile, shift = len(guards), 0
            guards.append(0)
        profiles.append(profile)
        shifts.append(shift)
        guards[profile] |= 1 << (shift + width - 1)
    return Lanes(np.array(profiles, np.int64), np.array(shifts, np.int64), np.array(guards, np.int64))
