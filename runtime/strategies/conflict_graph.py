"""The graph in which any two members of a group are neighbours."""

from typing import Any, NamedTuple

import numpy as np

from fzncc.runtime.program import Ints


class ConflictGraph(NamedTuple):
    """The neighbours of `v` are `neighbours[starts[v] : starts[v + 1]]`, each once."""

    starts: Ints
    neighbours: Ints


def conflict_graph(args: Any) -> ConflictGraph:
    """From the operands of `exclusions` or `colouring`."""
    count, firsts = len(args.items), np.cumsum(args.sizes) - args.sizes
    arcs = [np.zeros(0, np.int64)]
    for size in set(args.sizes.tolist()):
        groups = args.members[firsts[args.sizes == size, None] + np.arange(size)]
        arcs.append((groups[:, :, None] * count + groups[:, None, :]).ravel())
    ordered = np.sort(np.concatenate(arcs))
    sources, targets = np.divmod(ordered[np.diff(ordered, prepend=-1) > 0], count)
    is_proper = sources != targets
    return ConflictGraph(np.searchsorted(sources[is_proper], np.arange(count + 1)), targets[is_proper])
