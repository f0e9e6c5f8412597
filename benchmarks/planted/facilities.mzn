% Uncapacitated facility location: any number of sites may open, each at a cost.
include "places.mzn";
array[SITE] of int: opening_cost;
array[SITE] of var bool: open;
array[CLIENT] of var SITE: server;
constraint forall(c in CLIENT, s in SITE)(server[c] = s -> open[s]);
solve minimize sum(s in SITE)(opening_cost[s] * open[s]) + sum(c in CLIENT)(distance[c, server[c]]);
