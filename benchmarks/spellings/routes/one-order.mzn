% A permutation of the customers and of copies of the depot.
include "problem.mzn";

set of int: NODE = 1..customers + vehicles;
array [NODE] of PLACE: place_of = [place(a) | a in NODE];
array [NODE] of var NODE: stop;
array [NODE] of var 0..capacity: load;
constraint all_different(stop) /\ stop[1] = customers + 1 /\ load[1] = 0;
constraint forall(k in NODE where k > 1)(
  (stop[k] > customers -> load[k] = 0) /\ (stop[k] <= customers -> load[k] = load[k - 1] + demand[place_of[stop[k]]]));
solve minimize sum(k in NODE)(d[place_of[stop[k]], place_of[stop[k mod card(NODE) + 1]]]);
