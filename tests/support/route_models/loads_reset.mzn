include "places.mzn";
% Copies of the depot follow the places, and the load starts again at each.
int: copies = n div 6;
int: capacity = 3 + sum(demand) div (1 + copies);
set of int: NODE = 1..n + copies;
array [NODE] of PLACE: at = [if i <= n then i else 1 endif | i in NODE];
array [NODE] of var NODE: next;
array [NODE] of var 0..capacity: load;
constraint circuit(next);
constraint forall(i in NODE)(load[next[i]] = if at[next[i]] = 1 then 0 else load[i] + demand[at[next[i]]] endif);
solve minimize sum(i in NODE)(d[at[i], at[next[i]]]);
