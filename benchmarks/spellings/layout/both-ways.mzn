include "problem.mzn";

array [N] of var N: location;
array [N] of var N: facility;
constraint forall(i, k in N)(location[i] = k <-> facility[k] = i);
solve minimize sum(k, l in N)(distance[k, l] * flow[facility[k], facility[l]]);
