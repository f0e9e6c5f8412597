include "shop.mzn";
array [JOB, STEP] of var int: held = array2d(JOB, STEP,
  [if s < steps then start[j, s + 1] - start[j, s] else dur[j, s] endif | j in JOB, s in STEP]);
constraint forall(j in JOB, s in 2..steps)(start[j, s - 1] + dur[j, s - 1] <= start[j, s]);
constraint forall(m in MACHINE)(disjunctive(
  [start[j, s] | j in JOB, s in STEP where mach[j, s] = m], [held[j, s] | j in JOB, s in STEP where mach[j, s] = m]));
solve minimize max(j in JOB)(start[j, steps] + dur[j, steps]);
