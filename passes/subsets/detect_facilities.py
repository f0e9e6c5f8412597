"""Describes "open some sites, and serve each client from the nearest" to the strategy for facility location.

Something must count or charge for the open sites. Without that, the clients would only be an assignment.
"""

from typing import NamedTuple

import numpy as np

from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.counting import COUNT, LOADS, MEMBER, NVALUE
from fzncc.ir.ops.linear import EQ, LE, LINEAR, NE
from fzncc.ir.ops.logic import IN
from fzncc.ir.ops.subsets import FACILITIES
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Var, Vars
from fzncc.passes.analysis.graph import all_but_definitions, constraints, definers, ordered_definitions
from fzncc.passes.analysis.sources import objective_sum
from fzncc.passes.analysis.tabulation import Table
from fzncc.passes.subsets.clients import Clients, find_clients


class Budget(NamedTuple):
    sizes: dict[int, int]  # by site; 1 for any other
    amount: int
    is_spent: bool


def run(module: Module) -> None:
    if (clients := find_clients(module)) is None:
        return
    sites: list[int] = clients.sites.tolist()
    servers = tuple([server for server in clients.servers if isinstance(server, Var)])
    listed = clients.listed or _listed_by_member(module, servers)
    if clients.flags:
        site_of, opening = {flag: site for site, (flag, _) in enumerate(clients.flags)}, dict(clients.flags)
    else:
        site_of, opening = _switches(module, () if listed else servers), {}
    costs = dict.fromkeys(sites, 0)
    for weight, var in objective_sum(module).items():
        if site_of.get(var) in costs and weight * (1 if opening.get(var, 1) else -1) > 0:
            costs[site_of[var]] += abs(weight)
    budget = Budget({}, len(listed), True) if listed else _budget(module, servers, site_of, len(sites))
    if budget is None and 2 * sum(map(bool, costs.values())) <= len(sites):
        return
    budget = budget or Budget({}, len(sites), False)
    flags = {site: var for var, site in site_of.items() if var not in definers(module)}
    args = FACILITIES.Operands(
        values=tuple(sites),
        flags=tuple([flags.get(site, 0) for site in sites]),
        open_values=tuple([opening.get(flags[site], 1) if site in flags else 1 for site in sites]),
        costs=tuple(costs.values()),
        sizes=tuple([budget.sizes.get(site, 1) for site in sites]),
        servers=clients.servers,
        distances=tuple(_distances(clients).ravel().tolist()),
        listed=listed,
        budget=budget.amount,
        is_spent=int(budget.is_spent),
        serves_by_place=int(bool(clients.listed and servers)),
    )
    line = module.uses((servers or listed or tuple(site_of))[0])[0].line
    module.statements.append(Statement(FACILITIES, args, role=Role.STRUCTURE, line=line))


def _distances(clients: Clients) -> Table:
    """A site that a client's server cannot name costs as much as all clients at their furthest."""
    distances = clients.distances
    far = distances.max() + np.ptp(distances, axis=1).sum()
    for row, server in zip(distances, clients.servers, strict=True):
        if isinstance(server, Var) and not clients.listed and server.domain.size < len(clients.sites):
            row[[site not in server.domain for site in clients.sites.tolist()]] = far
    return distances


def _listed_by_member(module: Module, servers: Vars) -> Vars:
    for member in constraints(module, MEMBER):
        xs = member.args.xs
        if member.args.y in servers and all(isinstance(x, Var) and x not in definers(module) for x in xs):
            return tuple(xs)
    return ()


def _switches(module: Module, servers: Vars) -> dict[Var, int]:
    """The site of each Boolean that is about one site alone: computed from its clients, or tied to them."""
    definer, is_server = definers(module), set(servers)
    site_of: dict[Var, int] = {}
    seen_arrays = set()
    for each in ordered_definitions(module) if servers else ():
        op, args = each.op, each.args
        if op in (EQ, NE) and args.form.coefficients == (1,) and each.inputs[0] in is_server:
            site_of[each.outputs[0]] = -args.form.constant
        elif op is LOADS and is_server.issuperset(each.inputs):
            site_of |= {load: site for load, site in zip(each.results, args.bins, strict=True) if isinstance(load, Var)}
        elif op is COUNT and isinstance(args.y, int) and is_server.issuperset(each.inputs):
            site_of[each.outputs[0]] = args.y
        elif op is ELEMENT and args.index in is_server and id(args.cells) not in seen_arrays:
            seen_arrays.add(id(args.cells))
            site_of |= {cell: site for site, cell in enumerate(args.cells, args.first) if isinstance(cell, Var)}
        elif each.inputs and each.inputs[0] in site_of and len({site_of.get(var) for var in each.inputs}) == 1:
            site_of[each.outputs[0]] = site_of[each.inputs[0]]
    for each in all_but_definitions(module) if site_of else ():
        others = [var for var in each.inputs if var not in site_of]
        if len(others) == 1 and others[0] not in definer:
            sites = {site_of[var] for var in each.inputs if var in site_of}
            site_of |= dict.fromkeys(others, sites.pop()) if len(sites) == 1 else {}
    tests = {var for server in servers for each in module.uses(server) if each.op in (EQ, NE) for var in each.outputs}
    return {var: site for var, site in site_of.items() if var.domain.ranges == ((0, 1),) and var not in tests}


def _budget(module: Module, servers: Vars, site_of: dict[Var, int], site_count: int) -> Budget | None:
    """From a limit on the number of values of the servers, or on a sum over most of the sites."""
    counts = [each.outputs[0] for each in module.with_op(NVALUE) if each.outputs and set(each.inputs) == set(servers)]
    for each in module.uses_of_any([*counts, *site_of]):
        if each.op is IN and each.must_hold and each.args.x in counts:
            return Budget({}, each.args.values.high, each.args.values.size == 1)
        if each.op not in (LE, EQ, LINEAR) or (limit := _limit(module, each)) is None:
            continue
        form = each.args.form
        if len(form.variables) == 1 and form.variables[0] in counts:
            return Budget({}, limit.amount // abs(form.coefficients[0]), limit.is_spent)
        if site_of.keys() >= set(form.variables) and 2 * len(form.variables) > site_count:
            sizes = {site_of[var]: abs(weight) for weight, var in form.items()}
            return limit._replace(sizes=sizes, is_spent=limit.is_spent and set(sizes.values()) == {1})
    return None


def _limit(module: Module, statement: Statement) -> Budget | None:
    """How high a constraint, or the guard of a sum, lets the sum of the magnitudes of its terms be."""
    form = statement.args.form
    if statement.op is LINEAR:
        guards = [each for each in module.uses_of_any(statement.outputs) if each.op is IN and each.must_hold]
        if not guards or min(form.coefficients) < 0:
            return None
        return Budget({}, guards[0].args.values.high - form.constant, guards[0].args.values.size == 1)
    if not statement.must_hold or (statement.op is LE and min(form.coefficients) < 0):
        return None
    return Budget({}, abs(form.constant), statement.op is EQ)
