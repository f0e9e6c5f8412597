include "shop.mzn";
function int: setup(JOB: i, JOB: j) = (3 * i + 5 * j) mod 4;
constraint forall(j in JOB, s in 2..steps)(start[j, s - 1] + dur[j, s - 1] <= start[j, s]);
constraint forall(i, j in JOB where i < j, s, t in STEP where mach[i, s] = mach[j, t])(
  start[i, s] + dur[i, s] + setup(i, j) <= start[j, t] \/ start[j, t] + dur[j, t] + setup(j, i) <= start[i, s]);
solve minimize max(j in JOB)(start[j, steps] + dur[j, steps]);
