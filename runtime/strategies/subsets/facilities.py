"""Simulated annealing for facility location and the p-median problem. It searches only which sites are open.

A move opens a random site in exchange for the best one to close, or for none, or it closes a site. Each run is half as
long again as the one before.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.specialist import Specialist
from cython.cimports.fzncc.runtime.strategies.subsets.open_sites import Exchange, OpenSites
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Flag, Int, Ints, Real, first_at_least
from cython.cimports.libc.math import exp, log

from fzncc.runtime.program import Call
from fzncc.runtime.strategies.specialist import are_distinct_decisions, are_small

FIRST_SWEEPS = 3  # moves for each site in the first run, which is little more than a descent
RUN_GROWTH = cython.declare(Real, 1.5)
# The temperature is a part of the usual loss of closing a site.
FIRST_TEMPERATURE = cython.declare(Real, 0.1)
COOLING = cython.declare(Real, 3.5)  # by which its logarithm falls in a run


@cython.final
@cython.cclass
class FacilityAnnealing(Specialist):
    sites: OpenSites
    site_values: Ints
    flags: Ints
    open_values: Ints
    servers: Ints
    listed: Ints
    listed_count: Int
    is_spent: Flag
    serves_by_place: Flag

    run_length: Real  # in moves
    moves: Int  # of this run
    usual_loss: Real

    to_beat: Int  # the cost of the best set that the engine has accepted
    best_cost: Int  # of `best`, which is yet to be proposed if that is lower
    best: Ints  # of each site, its place among the open ones from 1, or 0 if it is closed

    def __init__(self, walk: Walk, args: Any) -> None:
        super().__init__(walk, "facility location", own_slots(args))
        memory, self.sites = self.memory, OpenSites(walk.engine, args)
        self.site_values, self.flags = memory.view(args.values), memory.view(args.flags)
        self.open_values, self.servers = memory.view(args.open_values), memory.view(args.servers)
        self.listed, self.listed_count = memory.view(args.listed), len(args.listed)
        self.is_spent, self.serves_by_place = args.is_spent, args.serves_by_place
        self.run_length, self.best = FIRST_SWEEPS * len(args.values), memory.zeros(len(args.values))
        self.to_beat = self.best_cost = INT_MAX

    @cython.cfunc
    def adopt(self, decisions: Ints) -> cython.void:
        """The sites that the solution uses are the set to beat, each client at the nearest of them."""
        for site in range(self.sites.site_count):
            flag = self.flags[site]
            self.best[site] = flag < self.walk.decision_count and decisions[flag] == self.open_values[site]
        for place in range(self.listed_count):
            self.note_named(decisions, self.listed[place])
        for client in range(0 if self.listed_count else self.sites.client_count):
            self.note_named(decisions, self.servers[client])
        self.return_to_best()
        self.to_beat = self.best_cost = self.sites.cost

    @cython.cfunc
    def note_named(self, decisions: Ints, slot: Int) -> cython.void:
        if slot < self.walk.decision_count:
            self.best[first_at_least(self.site_values, self.sites.site_count - 1, decisions[slot])] = True

    @cython.cfunc
    def return_to_best(self) -> cython.void:
        for site in range(self.sites.site_count):
            if self.best[site] and not self.sites.opened.has(site):
                self.sites.open(site)
        for site in range(self.sites.site_count):
            if not self.best[site] and self.sites.opened.has(site):
                self.sites.close(site)

    @cython.cfunc
    def search(self) -> cython.void:
        while self.walk.next_iteration():
            self.moves += 1
            if self.moves > self.run_length:
                self.next_run()
            temperature = FIRST_TEMPERATURE * self.usual_loss * exp(-COOLING * self.moves / self.run_length)
            exchange = self.draw_exchange()
            if exchange.rise <= -temperature * log(1 - self.random.uniform()):
                self.make(exchange)
            if self.is_last_iteration():
                break
        if self.best_cost < self.to_beat:
            self.propose_best()

    @cython.cfunc
    def next_run(self) -> cython.void:
        self.moves, self.usual_loss = 0, 0
        self.run_length *= RUN_GROWTH
        for i in range(self.sites.opened.size):
            self.usual_loss += cython.cast(Real, self.sites.losses[self.sites.opened.items[i]]) / self.sites.opened.size

    @cython.cfunc
    def draw_exchange(self) -> Exchange:
        site = self.random.below(self.sites.site_count)
        self.walk.probes += 1
        if self.sites.opened.has(site):
            may_close: Flag = not self.is_spent and self.sites.opened.size > 1
            rise = self.sites.losses[site] - self.sites.costs[site] if may_close else INT_MAX
            return Exchange(entering=-1, leaving=site, rise=rise)
        if self.is_spent and self.sites.spent + self.sites.sizes[site] <= self.sites.budget:
            return Exchange(entering=site, leaving=-1, rise=0)  # it is needed, whatever it costs
        return self.sites.best_exchange(site)

    @cython.cfunc
    def make(self, exchange: Exchange) -> cython.void:
        if exchange.entering >= 0:
            self.sites.open(exchange.entering)
        if exchange.leaving >= 0:
            self.sites.close(exchange.leaving)
        if self.sites.cost < self.best_cost and (self.sites.spent == self.sites.budget or not self.is_spent):
            self.best_cost, place = self.sites.cost, cython.cast(Int, 0)
            for site in range(self.sites.site_count):
                place += self.sites.opened.has(site)
                self.best[site] = place if self.sites.opened.has(site) else 0
            self.engine.work += self.sites.site_count // 8

    @cython.cfunc
    def propose_best(self) -> cython.void:
        """The open sites are listed in ascending order, as a model may ask."""
        self.return_to_best()
        self.begin_proposal()
        for site in range(self.sites.site_count):
            self.propose(self.flags[site], self.open_values[site] if self.best[site] else 1 - self.open_values[site])
            if 0 < self.best[site] <= self.listed_count:
                self.propose(self.listed[self.best[site] - 1], self.site_values[site])
        for client in range(self.sites.client_count):
            site = self.sites.clients[client].nearest
            self.propose(self.servers[client], self.best[site] if self.serves_by_place else self.site_values[site])
        if self.submit():
            self.to_beat = self.best_cost
        else:
            self.best_cost = self.to_beat


def own_slots(args: Any) -> Any:
    return np.concatenate([args.flags, args.servers, args.listed])


def specialists(walk: Any, call: Call) -> list[Any]:
    args = call.args
    is_sound = len(args.distances) and are_distinct_decisions(walk.program, own_slots(args)) and args.costs.min() >= 0
    fits = are_small(args.distances // 1024, args.costs // 1024, args.sizes, [args.budget])
    return [FacilityAnnealing(walk, args)] if is_sound and fits else []
