include "shop.mzn";
constraint forall(j in JOB, s in 2..steps)(start[j, s - 1] + dur[j, s - 1] <= start[j, s]);
constraint forall(i, j in JOB where i < j, s, t in STEP where mach[i, s] = mach[j, t])(
  let { var 0..1: first } in
  start[i, s] + dur[i, s] <= start[j, t] + 2 * horizon * (1 - first) /\
  start[j, t] + dur[j, t] <= start[i, s] + 2 * horizon * first);
solve minimize max(j in JOB)(start[j, steps] + dur[j, steps]);
