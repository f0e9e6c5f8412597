include "shop.mzn";
constraint forall(j in JOB, s in 2..steps)(start[j, s - 1] + dur[j, s - 1] <= start[j, s]);
constraint forall(i, j in JOB where i < j, s, t in STEP where mach[i, s] = mach[j, t])(
  let { var bool: first } in
  (first -> start[i, s] + dur[i, s] <= start[j, t]) /\ (not first -> start[j, t] + dur[j, t] <= start[i, s]));
solve minimize max(j in JOB)(start[j, steps] + dur[j, steps]);
