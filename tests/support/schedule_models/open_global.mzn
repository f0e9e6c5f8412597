include "shop.mzn";
constraint forall(j in JOB)(disjunctive(start[j, ..], dur[j, ..]));
constraint forall(m in MACHINE)(disjunctive(
  [start[j, s] | j in JOB, s in STEP where mach[j, s] = m], [dur[j, s] | j in JOB, s in STEP where mach[j, s] = m]));
solve minimize max(j in JOB, s in STEP)(start[j, s] + dur[j, s]);
