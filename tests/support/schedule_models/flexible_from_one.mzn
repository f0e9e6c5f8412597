include "shop.mzn";
array [JOB, STEP, MACHINE] of var opt 1..horizon: option;
array [JOB, STEP] of var 0..horizon: end;
constraint forall(j in JOB, s in STEP)(
  sum(m in able[j, s])(occurs(option[j, s, m])) = 1 /\
  forall(m in MACHINE diff able[j, s])(absent(option[j, s, m])) /\
  forall(m in able[j, s])(
    occurs(option[j, s, m]) -> start[j, s] + 1 = deopt(option[j, s, m]) /\ end[j, s] = start[j, s] + time[j, s, m]));
constraint forall(j in JOB, s in 2..steps)(end[j, s - 1] <= start[j, s]);
constraint forall(m in MACHINE)(disjunctive(
  [option[j, s, m] | j in JOB, s in STEP where m in able[j, s]], [time[j, s, m] | j in JOB, s in STEP where m in able[j, s]]));
solve minimize max(end);
