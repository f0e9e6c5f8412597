% A start node and an end node for each vehicle follow the customers.
include "places.mzn";
int: vehicles = 1 + n div 6;
int: capacity = 3 + sum(demand) div vehicles;
set of int: NODE = 1..n - 1 + 2 * vehicles;
set of int: CUSTOMER = 1..n - 1;
set of int: START = n..n - 1 + vehicles;
set of int: END = n + vehicles..max(NODE);
array [NODE] of PLACE: at = [if i in CUSTOMER then i + 1 else 1 endif | i in NODE];
array [NODE, NODE] of int: travel = array2d(NODE, NODE, [d[a, b] | a, b in at]);
array [NODE] of int: weight = [demand[a] | a in at];
array [NODE] of var NODE: next;
constraint circuit(next);
constraint forall(v in 0..vehicles - 1)(next[min(END) + v] = n + (v + 1) mod vehicles);
