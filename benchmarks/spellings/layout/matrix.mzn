% At most one facility stands at a location.
include "problem.mzn";

array [N, N] of var bool: at;
constraint forall(i in N)(sum(at[i, ..]) = 1 /\ sum(at[.., i]) <= 1);
solve minimize sum(i, j in N where flow[i, j] > 0)(
  flow[i, j] * distance[sum(k in N)(k * at[i, k]), sum(k in N)(k * at[j, k])]);
