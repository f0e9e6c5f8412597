include "problem.mzn";

array [N] of var N: location;
constraint all_different(location);
solve minimize sum(i, j in N where flow[i, j] > 0)(flow[i, j] * distance[location[i], location[j]]);
