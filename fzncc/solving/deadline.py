"""When a run must end. All times are those of `time.monotonic`."""

from dataclasses import dataclass
from math import inf


@dataclass
class Deadline:
    """A signal handler may bring both times forward."""

    due: float = inf  # the last solution should be checked by then
    cutoff: float = inf  # whatever is not done by then is dropped
