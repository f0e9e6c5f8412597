% Rows with the depot at both ends, and a load that is added up stop by stop.
include "problem.mzn";

int: stops = min(customers, 2 * (customers div vehicles) + 2);
array [VEHICLE, 0..stops + 1] of var PLACE: stop;
array [VEHICLE, 0..stops] of var 0..capacity: load;
constraint forall(v in VEHICLE)(stop[v, 0] = 0 /\ stop[v, stops + 1] = 0 /\ load[v, 0] = 0);
constraint forall(c in CUSTOMER)(sum(v in VEHICLE, k in 1..stops)(stop[v, k] = c) = 1);
constraint forall(v in VEHICLE, k in 1..stops)(load[v, k] = load[v, k - 1] + demand[stop[v, k]]);
constraint forall(v in 2..vehicles)(stop[v - 1, 1] <= stop[v, 1]);
solve minimize sum(v in VEHICLE, k in 0..stops)(d[stop[v, k], stop[v, k + 1]]);
