% The p-median problem as an integer program.
include "places.mzn";
array[SITE] of var 0..1: open;
array[CLIENT, SITE] of var 0..1: serves;
constraint sum(open) <= k;
constraint forall(c in CLIENT)(sum(serves[c, ..]) = 1);
constraint forall(c in CLIENT, s in SITE)(serves[c, s] <= open[s]);
solve minimize sum(c in CLIENT, s in SITE)(distance[c, s] * serves[c, s]);
