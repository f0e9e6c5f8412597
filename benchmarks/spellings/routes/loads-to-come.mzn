% What is still to be delivered, which is nothing after a route's last customer.
include "problem.mzn";

set of int: NODE = 1..customers + vehicles;
array [NODE] of PLACE: places = [place(i) | i in NODE];
array [NODE] of var NODE: next;
array [CUSTOMER] of var 0..capacity: load;
constraint circuit(next);
constraint forall(c in CUSTOMER)(load[c] = demand[c] + if next[c] in CUSTOMER then load[next[c]] else 0 endif);
solve minimize sum(i in NODE)(d[places[i], places[next[i]]]);
