% The p-median problem: the clients may name at most k different sites.
include "nvalue_fn.mzn";
include "places.mzn";
array[CLIENT] of var SITE: server;
constraint nvalue(server) <= k;
solve minimize sum(c in CLIENT)(distance[c, server[c]]);
