include "shop.mzn";
array [JOB, STEP] of var MACHINE: on;
constraint forall(j in JOB, s in STEP)(on[j, s] in able[j, s]);
array [JOB, STEP] of var int: length = array2d(JOB, STEP, [time[j, s, on[j, s]] | j in JOB, s in STEP]);
array [JOB, STEP] of var 0..horizon: end;
constraint forall(j in JOB, s in STEP)(end[j, s] = start[j, s] + length[j, s]);
constraint forall(j in JOB, s in 2..steps)(end[j, s - 1] <= start[j, s]);
constraint forall(i, j in JOB where i < j, s, t in STEP)(
  on[i, s] = on[j, t] -> end[i, s] <= start[j, t] \/ end[j, t] <= start[i, s]);
solve minimize max(end);
