include "shop.mzn";
array [JOB, STEP, MACHINE] of var opt 0..horizon: option;
var 0..horizon: makespan;
constraint forall(j in JOB, s in STEP)(
  sum(m in able[j, s])(occurs(option[j, s, m])) = 1 /\ forall(m in MACHINE diff able[j, s])(absent(option[j, s, m])));
constraint forall(j in JOB, s in 2..steps, a in able[j, s - 1], b in able[j, s])(
  option[j, s - 1, a] ~+ time[j, s - 1, a] <= option[j, s, b]);
constraint forall(j in JOB, m in able[j, steps])(option[j, steps, m] ~+ time[j, steps, m] <= makespan);
constraint forall(m in MACHINE)(disjunctive(
  [option[j, s, m] | j in JOB, s in STEP where m in able[j, s]], [time[j, s, m] | j in JOB, s in STEP where m in able[j, s]]));
solve minimize makespan;
