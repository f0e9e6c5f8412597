include "shop.mzn";
array [JOB, STEP, MACHINE] of var bool: runs;
array [JOB, STEP] of var 1..max(time): length;
constraint forall(j in JOB, s in STEP)(
  sum(m in able[j, s])(runs[j, s, m]) <= 1 /\ exists(m in able[j, s])(runs[j, s, m]) /\
  forall(m in MACHINE)(runs[j, s, m] -> length[j, s] = time[j, s, m]));
constraint forall(j in JOB, s in 2..steps)(start[j, s - 1] + length[j, s - 1] <= start[j, s]);
constraint forall(m in MACHINE)(cumulative(
  [start[j, s] | j in JOB, s in STEP where m in able[j, s]], [time[j, s, m] | j in JOB, s in STEP where m in able[j, s]],
  [runs[j, s, m] | j in JOB, s in STEP where m in able[j, s]], 1));
solve minimize max(j in JOB)(start[j, steps] + length[j, steps]);
