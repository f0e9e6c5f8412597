"""The calls that MiniZinc refuses for every solver, in files that no solver's library replaces."""

import re

from sweep.arguments import GRAPHS
from sweep.calls import Domains


def is_refused(call, version, reified):
    if call.domains is Domains.WIDE and "string" in str(call.signature):
        return True  # MiniZinc itself turns a regular expression into a table with a column for each value
    return reified and bool(re.fullmatch(GRAPHS, call.signature.name)) and call.signature.name != "subgraph"
