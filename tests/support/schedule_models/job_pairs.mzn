include "shop.mzn";
var 0..horizon: makespan;
constraint forall(j in JOB, s in 2..steps)(start[j, s - 1] + dur[j, s - 1] <= start[j, s]);
constraint forall(i, j in JOB where i < j, s, t in STEP where mach[i, s] = mach[j, t])(
  start[i, s] + dur[i, s] <= start[j, t] \/ start[j, t] + dur[j, t] <= start[i, s]);
constraint forall(j in JOB)(start[j, steps] + dur[j, steps] <= makespan);
solve minimize makespan;
