% The p-median problem: each client names its site, which must be open.
include "places.mzn";
array[SITE] of var bool: open;
array[CLIENT] of var SITE: server;
constraint sum(open) = k;
constraint forall(c in CLIENT)(open[server[c]]);
solve minimize sum(c in CLIENT)(distance[c, server[c]]);
