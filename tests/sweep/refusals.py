"""The calls that MiniZinc refuses for every solver, in files that no solver's library replaces."""

import re

from sweep.arguments import GRAPHS


def is_refused(call, version, reified):
    return reified and bool(re.fullmatch(GRAPHS, call.signature.name)) and call.signature.name != "subgraph"
