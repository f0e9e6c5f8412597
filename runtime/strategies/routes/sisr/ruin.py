"""Takes strings of consecutive customers out of the routes that pass near one random customer.

Strings from neighbouring routes leave room in each of them, and in one region, so their customers can change places.
"""

import cython
from cython.cimports.fzncc.runtime.strategies.routes.sisr.fleet import UNVISITED, WAITING, Fleet
from cython.cimports.fzncc.runtime.strategies.routes.sisr.parameters import LONGEST_STRING
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Random


def remove_strings(fleet: Fleet, random: Random, mean_removed: Int) -> None:
    """The customers go to `fleet.waiting`. So do the near ones that are not visited, which get another chance."""
    used_routes: Int = 0
    for i in range(fleet.open_count):
        used_routes += fleet.lengths[fleet.open_depots[i]] > 0
    mean_length = fleet.customer_count // max(used_routes, 1)
    longest = max(1, min(LONGEST_STRING, mean_removed, mean_length))
    # The number of strings and their lengths are both uniform, and their means multiply to `mean_removed`.
    most_strings = 4.0 * mean_removed / (1 + longest) - 1
    strings_left = 1 + cython.cast(Int, random.uniform() * most_strings)
    may_repeat_a_route: Flag = strings_left > used_routes

    seed = fleet.customers[random.below(fleet.customer_count)]
    for rank in range(-1, fleet.near_count):
        node = seed if rank < 0 else fleet.near[seed * fleet.near_count + rank]
        route = fleet.route_of[node]
        if route >= 0 and (may_repeat_a_route or not fleet.changed_routes.has(route)):
            remove_string(fleet, random, node, 1 + random.below(min(longest, fleet.lengths[route])))
            strings_left -= 1
        elif route == UNVISITED:
            add_waiting(fleet, node)
        if not strings_left:
            break
    remove_partners(fleet)
    for i in range(fleet.changed_routes.size):
        fleet.refresh(fleet.changed_routes.items[i])


@cython.cfunc
def remove_string(fleet: Fleet, random: Random, node: Int, length: Int) -> cython.void:
    """Remove that many customers around a node. Half of the time the string is split: some in its middle stay."""
    spare = fleet.lengths[fleet.route_of[node]] - length
    is_split: Flag = spare and length > 1 and random.below(2)
    staying: Int = 1 + random.below(min(spare, LONGEST_STRING)) if is_split else 0
    customer = string_start(fleet, random, node, length + staying)
    first_staying = 1 + random.below(length - 1) if is_split else length
    for i in range(length + staying):
        following = fleet.successors[customer]
        if not first_staying <= i < first_staying + staying:
            fleet.remove(customer)
            add_waiting(fleet, customer)
        customer = following


@cython.cfunc
def string_start(fleet: Fleet, random: Random, node: Int, length: Int) -> Int:
    """The first customer of a random string that has this length and contains the node."""
    start, end = node, node
    wanted_after = random.below(length)
    for i in range(length - 1):
        can_grow_forward: Flag = not fleet.is_depot[fleet.successors[end]]
        if fleet.is_depot[fleet.predecessors[start]] or (i < wanted_after and can_grow_forward):
            end = fleet.successors[end]
        else:
            start = fleet.predecessors[start]
    return start


@cython.cfunc
def remove_partners(fleet: Fleet) -> cython.void:
    """A pickup and its delivery are put back together, so both must be out. So must two that share a route."""
    rules = fleet.rules
    for i in range(fleet.waiting.size):
        node = fleet.waiting.items[i]
        take_along(fleet, fleet.partners[node])
        for link in range(rules.first_links[node], rules.first_links[node + 1]):
            if rules.must_share[link]:
                take_along(fleet, rules.linked[link])
                take_along(fleet, fleet.partners[rules.linked[link]])


@cython.cfunc
def take_along(fleet: Fleet, node: Int) -> cython.void:
    if node >= 0 and fleet.route_of[node] >= 0:
        fleet.remove(node)
        add_waiting(fleet, node)


@cython.cfunc
def add_waiting(fleet: Fleet, node: Int) -> cython.void:
    fleet.route_of[node] = WAITING
    fleet.waiting.push(node)
