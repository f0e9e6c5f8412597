include "shop.mzn";
array [JOB, STEP] of var 0..horizon: end;
constraint forall(j in JOB, s in STEP)(end[j, s] = start[j, s] + dur[j, s]);
constraint forall(j in JOB, s in 2..steps)(start[j, s] >= end[j, s - 1]);
constraint forall(i, j in JOB where i < j, s, t in STEP where mach[i, s] = mach[j, t])(
  not (start[i, s] < end[j, t] /\ start[j, t] < end[i, s]));
solve minimize max(end);
