% A customer may be left out, which loses its prize. Of each of the first ten pairs exactly one is served.
include "globals.mzn";
int: customers;
int: vehicles;
set of int: CUSTOMER = 1..customers;
set of int: NODE = 1..customers + vehicles;
array [0..customers] of int: x;
array [0..customers] of int: y;
array [CUSTOMER] of int: demand;
array [1..vehicles] of int: capacity;
array [1..vehicles] of int: fixed_cost;
array [CUSTOMER] of 1..3: kind;
array [CUSTOMER] of int: prize;
int: longest_route;
array [NODE] of int: place = [if a <= customers then a else 0 endif | a in NODE];
array [NODE, NODE] of int: d = array2d(NODE, NODE, [round(sqrt(pow(x[a] - x[b], 2) + pow(y[a] - y[b], 2))) | a, b in place]);

array [NODE] of var NODE: next;
array [NODE] of var 0..capacity[1]: load;
constraint subcircuit(next) /\ forall(a in NODE where a > customers)(next[a] != a);
constraint forall(c in CUSTOMER)(next[c] != c -> load[next[c]] >= load[c] + demand[c]);
constraint forall(c in 1..10)((next[c] = c) != (next[c + 10] = c + 10));
solve minimize sum(a in NODE)(d[a, next[a]]) + sum(c in 21..customers)(prize[c] * (next[c] = c));
