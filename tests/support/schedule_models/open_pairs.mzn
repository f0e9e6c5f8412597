include "shop.mzn";
constraint forall(i, j in JOB, s, t in STEP where (i < j /\ mach[i, s] = mach[j, t]) \/ (i = j /\ s < t))(
  start[i, s] + dur[i, s] <= start[j, t] \/ start[j, t] + dur[j, t] <= start[i, s]);
solve minimize max(j in JOB, s in STEP)(start[j, s] + dur[j, s]);
