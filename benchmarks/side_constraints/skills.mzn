% Only the first half of the vehicles can carry goods of kind 1, and each vehicle that is used has a cost.
include "fleet.mzn";

constraint circuit(next);
constraint forall(c in CUSTOMER where kind[c] = 1)(2 * vehicle[c] <= vehicles);
solve minimize distance + sum(v in VEHICLE)(fixed_cost[v] * (next[start(v)] != end(v)));
