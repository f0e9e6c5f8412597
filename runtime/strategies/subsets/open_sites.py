"""A set of open sites, with each client's nearest and second nearest of them.

From those two, one sweep over the clients prices the exchange of a closed site for every open one. That is Whitaker's
fast interchange.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.strategies.subsets.open_sites import Client, Exchange
from cython.cimports.fzncc.runtime.support.native import INT_MAX, IndexSet, Int


class OpenSites:
    def __init__(self, engine: Engine, args: Any) -> None:
        memory, self.engine, self.budget = engine.memory, engine, args.budget
        self.site_count, self.client_count = len(args.values), len(args.servers)
        by_site = args.distances.reshape(self.client_count, -1).T
        nowhere = by_site.max(axis=0) + args.costs.max() + 1
        self.distances = memory.view(np.vstack([by_site, nowhere]).ravel())
        self.costs, self.sizes = memory.view(args.costs), memory.view(args.sizes)
        self.opened, self.cost = IndexSet(self.site_count), nowhere.sum()
        self.losses, self.regained = memory.zeros(self.site_count + 1), memory.zeros(self.site_count + 1)
        self.clients = cython.cast(cython.pointer[Client], memory.allocate(self.client_count, cython.sizeof(Client)))
        for number in range(self.client_count):
            find_nearest(self, number)

    def open(self, site: Int) -> None:
        self.opened.add(site)
        self.spent += self.sizes[site]
        self.cost += self.costs[site]
        distances = self.distances + site * self.client_count
        for number in range(self.client_count):
            client = self.clients + number
            if distances[number] < client.second_distance:
                count_client(self, client, -1)
                offer(client, site, distances[number])
                count_client(self, client, 1)
        self.engine.work += self.client_count // 8

    def close(self, site: Int) -> None:
        self.opened.discard(site)
        self.spent -= self.sizes[site]
        self.cost -= self.costs[site]
        for number in range(self.client_count):
            client = self.clients + number
            if site in (client.nearest, client.second):
                count_client(self, client, -1)
                find_nearest(self, number)
                count_client(self, client, 1)
        self.engine.work += self.client_count // 8

    def best_exchange(self, entering: Int) -> Exchange:
        """The cheapest way to open a site within the budget. Its rise is INT_MAX if there is none."""
        distances, clients, regained = self.distances + entering * self.client_count, self.clients, self.regained
        rise = self.costs[entering]
        for number in range(self.client_count):
            client = clients + number
            if distances[number] < client.second_distance:
                rise -= max(0, client.nearest_distance - distances[number])
                regained[client.nearest] += client.second_distance - max(distances[number], client.nearest_distance)
        excess = self.spent + self.sizes[entering] - self.budget
        best = Exchange(entering=entering, leaving=-1, rise=rise if excess <= 0 else INT_MAX)
        for i in range(self.opened.size):
            site = self.opened.items[i]
            total = rise + self.losses[site] - regained[site] - self.costs[site]
            regained[site] = 0
            if total < best.rise and self.sizes[site] >= excess:
                best.leaving, best.rise = site, total
        regained[self.site_count] = 0
        self.engine.work += 2 + self.client_count // 8 + self.opened.size // 4
        return best


@cython.cfunc
@cython.inline
def count_client(sites: OpenSites, client: cython.pointer[Client], sign: Int) -> cython.void:
    """Add a client to the totals, or with the sign -1, take it out."""
    sites.cost += sign * client.nearest_distance
    sites.losses[client.nearest] += sign * (client.second_distance - client.nearest_distance)


@cython.cfunc
@cython.inline
def offer(client: cython.pointer[Client], site: Int, distance: Int) -> cython.void:
    if distance < client.nearest_distance:
        client.second, client.second_distance = client.nearest, client.nearest_distance
        client.nearest, client.nearest_distance = site, distance
    elif distance < client.second_distance:
        client.second, client.second_distance = site, distance


@cython.cfunc
def find_nearest(sites: OpenSites, number: Int) -> cython.void:
    client, distances = sites.clients + number, sites.distances + number
    client.nearest = client.second = sites.site_count
    client.nearest_distance = client.second_distance = distances[sites.site_count * sites.client_count]
    for i in range(sites.opened.size):
        offer(client, sites.opened.items[i], distances[sites.opened.items[i] * sites.client_count])
    sites.engine.work += 1 + sites.opened.size // 3
