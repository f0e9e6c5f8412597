include "shop.mzn";
function int: setup(JOB: i, JOB: j) = (3 * i + 5 * j) mod 4;
array [JOB, STEP] of var MACHINE: on;
constraint forall(j in JOB, s in STEP)(on[j, s] in able[j, s]);
constraint forall(j in JOB, s in 2..steps)(start[j, s - 1] + time[j, s - 1, on[j, s - 1]] <= start[j, s]);
constraint forall(i, j in JOB where i < j, s, t in STEP, m in able[i, s] intersect able[j, t])(
  on[i, s] = m /\ on[j, t] = m ->
  start[i, s] + time[i, s, m] + setup(i, j) <= start[j, t] \/ start[j, t] + time[j, t, m] + setup(j, i) <= start[i, s]);
solve minimize max(j in JOB)(start[j, steps] + time[j, steps, on[j, steps]]);
