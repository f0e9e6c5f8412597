% A row of stops for each vehicle, filled up with the depot. The heaviest load comes first.
include "problem.mzn";

int: stops = min(customers, 2 * (customers div vehicles) + 2);
array [VEHICLE, 1..stops] of var PLACE: stop;
array [VEHICLE] of var 0..capacity: load = [sum(k in 1..stops)(demand[stop[v, k]]) | v in VEHICLE];
constraint alldifferent_except_0(array1d(stop)) /\ sum(s in stop)(s > 0) = customers;
constraint forall(v in VEHICLE, k in 2..stops)(stop[v, k] > 0 -> stop[v, k - 1] > 0);
constraint forall(v in 2..vehicles)(load[v - 1] >= load[v]);
solve minimize sum(v in VEHICLE)(d[0, stop[v, 1]] + sum(k in 2..stops)(d[stop[v, k - 1], stop[v, k]]) + d[stop[v, stops], 0]);
