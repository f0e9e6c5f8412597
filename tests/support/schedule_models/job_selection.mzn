include "shop.mzn";
array [JOB] of var bool: accepted;
int: deadline = max(j in JOB)(sum(dur[j, ..]));
constraint forall(j in JOB, s in 2..steps)(start[j, s - 1] + dur[j, s - 1] <= start[j, s]);
constraint forall(j in JOB)(accepted[j] -> start[j, steps] + dur[j, steps] <= deadline);
constraint forall(i, j in JOB where i < j, s, t in STEP where mach[i, s] = mach[j, t])(
  accepted[i] /\ accepted[j] -> start[i, s] + dur[i, s] <= start[j, t] \/ start[j, t] + dur[j, t] <= start[i, s]);
solve maximize sum(j in JOB)(accepted[j] * sum(dur[j, ..]));
