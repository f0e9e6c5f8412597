include "shop.mzn";
array [JOB, STEP, MACHINE] of var opt 0..horizon: option;
array [JOB, STEP] of var 1..max(time): length;
constraint forall(j in JOB, s in STEP)(
  alternative(start[j, s], length[j, s], [option[j, s, m] | m in able[j, s]], [time[j, s, m] | m in able[j, s]]) /\
  forall(m in MACHINE diff able[j, s])(absent(option[j, s, m])));
constraint forall(j in JOB, s in 2..steps)(start[j, s - 1] + length[j, s - 1] <= start[j, s]);
constraint forall(m in MACHINE)(disjunctive(
  [option[j, s, m] | j in JOB, s in STEP where m in able[j, s]], [time[j, s, m] | j in JOB, s in STEP where m in able[j, s]]));
solve minimize max(j in JOB)(start[j, steps] + length[j, steps]);
