include "shop.mzn";
array [JOB, STEP] of var MACHINE: on;
constraint forall(j in JOB, s in STEP)(on[j, s] in able[j, s]);
array [JOB, STEP] of var int: length = array2d(JOB, STEP, [time[j, s, on[j, s]] | j in JOB, s in STEP]);
constraint forall(j in JOB, s in 2..steps)(start[j, s - 1] + length[j, s - 1] <= start[j, s]);
constraint forall(m in MACHINE)(cumulative(array1d(start), array1d(length), [on[j, s] = m | j in JOB, s in STEP], 1));
solve minimize max(j in JOB)(start[j, steps] + length[j, steps]);
