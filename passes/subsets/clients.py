"""Reads the clients of a facility location problem off its objective. A client's cost is one of these:

distance[c, server[c]]                                       a decision names its site
distance[c, listed[place[c]]]                                or a place in a list of the open sites
min(i)(distance[c, listed[i]])                               the nearest in such a list
min(s)(if open[s] then distance[c, s] else far endif)        the nearest whose flag is set
"""

from typing import NamedTuple

import numpy as np

from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.extremes import MIN
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Term, Var, Vars, union_of
from fzncc.passes.analysis.graph import definers
from fzncc.passes.analysis.sources import objective_sum, sole_source, table_over
from fzncc.passes.analysis.tabulation import Table

FEWEST_CLIENTS = 10
FEWEST_SITES = 5
MOST_DISTANCES = 20_000_000  # 160 MB in the strategy's table


class Clients(NamedTuple):
    sites: Table  # the values that name them, ascending
    distances: Table  # a row for each client
    servers: tuple[Term, ...]  # 0 for a client with no decision of its own
    listed: Vars = ()
    flags: tuple[tuple[Var, int], ...] = ()  # of each site, a decision and the value that opens it


def find_clients(module: Module) -> Clients | None:
    definer = definers(module)
    costs = [(weight, var) for weight, var in objective_sum(module).items() if var in definer and var.domain.size > 2]
    if len(costs) < FEWEST_CLIENTS:
        return None
    minima = [(weight, definer[var]) for weight, var in costs if definer[var].op is MIN and weight > 0]
    if 2 * len(minima) <= len(costs):
        return _by_servers(definer, costs)
    sources = tuple(dict.fromkeys([sole_source(definer, var) for _, each in minima for var in each.inputs]))
    if not definer.keys().isdisjoint(sources):
        return None
    return (_by_flags if union_of(sources).size == 2 else _by_list)(definer, minima, sources)


def _sites(naming: Vars, client_count: int) -> Table | None:
    domain = union_of(naming)
    if not FEWEST_SITES <= domain.size <= MOST_DISTANCES // client_count:
        return None
    return np.concatenate([np.arange(low, high + 1) for low, high in domain.ranges])


def _by_servers(definer: dict[Var, Statement], costs: list[tuple[int, Var]]) -> Clients | None:
    parts: dict[Var, list[tuple[int, Var]]] = {}  # by the variable that names the client's site
    for weight, var in costs:
        source = sole_source(definer, var)
        if source.domain.size > 2 and (source not in definer or definer[source].op is ELEMENT):
            parts.setdefault(source, []).append((weight, var))
    if len(parts) < FEWEST_CLIENTS or (sites := _sites(tuple(parts), len(parts))) is None:
        return None
    servers, listed = tuple(parts), ()
    if accesses := [definer[source].args for source in parts if source in definer]:
        servers, listed = tuple([access.index for access in accesses]), accesses[0].cells
        is_one_list = all(access.first == 1 and access.cells == listed for access in accesses)
        are_decisions = all(isinstance(term, Var) and term not in definer for term in servers + listed)
        if len(servers) < len(parts) or not is_one_list or not are_decisions:
            return None
    distances = np.zeros((len(parts), len(sites)), np.int64)
    for row, (source, terms) in zip(distances, parts.items(), strict=True):
        for weight, var in terms:
            if (table := table_over(definer, var, source, sites)) is None:
                return None
            row += weight * table
    return Clients(sites, distances, servers, listed)


def _by_list(definer: dict[Var, Statement], minima: list[tuple[int, Statement]], listed: Vars) -> Clients | None:
    if (sites := _sites(listed, len(minima))) is None:
        return None
    widest, rows = max(listed, key=lambda var: var.domain.size), []
    for weight, minimum in minima:
        cell = next((var for var in minimum.inputs if sole_source(definer, var) is widest), None)
        if cell is None or (table := table_over(definer, cell, widest, sites)) is None:
            return None
        rows.append(weight * table)
    return Clients(sites, np.array(rows), (0,) * len(rows), listed)


def _by_flags(definer: dict[Var, Statement], minima: list[tuple[int, Statement]], flags: Vars) -> Clients | None:
    """The sites are numbered by their flags. One that a client's minimum leaves out is as far as can be."""
    if not FEWEST_SITES <= len(flags) <= MOST_DISTANCES // len(minima) or union_of(flags).ranges != ((0, 1),):
        return None
    places, opening, truths = {flag: place for place, flag in enumerate(flags)}, dict.fromkeys(flags, 1), np.arange(2)
    distances = np.empty((len(minima), len(flags)), np.int64)
    for row, (weight, minimum) in zip(distances, minima, strict=True):
        row[:] = weight * minimum.outputs[0].domain.high
        for cell in minimum.inputs:
            flag = sole_source(definer, cell)
            row[places[flag]] = min(row[places[flag]], weight * cell.domain.low)
            if minimum is minima[0][1] and (table := table_over(definer, cell, flag, truths)) is not None:
                opening[flag] = int(table[1] <= table[0])
    return Clients(np.arange(len(flags)), distances, (0,) * len(minima), flags=tuple(opening.items()))
