% The p-median problem: the sites are listed, and each client takes the nearest.
include "all_different.mzn";
include "places.mzn";
array[1..k] of var SITE: chosen;
constraint all_different(chosen);
solve minimize sum(c in CLIENT)(min(i in 1..k)(distance[c, chosen[i]]));
