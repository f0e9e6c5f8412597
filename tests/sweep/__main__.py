"""The whole sweep: `PYTHONPATH=tests python -m sweep [PATTERN]`. One case alone has its model printed.

The pattern is a regular expression on the name of a case, such as `span.*unbounded, reified, 2.10 json`.
"""

import re
import sys
from collections import Counter

from support.flattening import LATEST, OLDEST
from sweep.calls import PRELUDE
from sweep.checks import REFUSED, cases_by_signature, faults_of


def main(pattern=""):
    every = [case for version in (OLDEST, LATEST) for own in cases_by_signature(version).values() for case in own]
    cases = [case for case in every if re.search(pattern, str(case))]
    if len(cases) == 1:
        print(PRELUDE + cases[0].call.model("c0", cases[0].reified))
    counts = Counter()
    for case, fault in faults_of(cases):
        counts["passed" if fault is None else "refused by MiniZinc" if fault is REFUSED else "failed"] += 1
        if fault not in (None, REFUSED):
            print(f"{case}: {' '.join(fault.split())}", flush=True)
    print(", ".join(f"{count} {outcome}" for outcome, count in counts.items()))
    return 1 if counts["failed"] or not cases else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
