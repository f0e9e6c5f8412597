include "problem.mzn";

array [AGENT] of var set of JOB: does;
constraint forall(j in JOB)(exists(a in AGENT)(j in does[a])) /\ all_disjoint(does);
constraint forall(a in AGENT)(sum(j in JOB)(usage[a, j] * (j in does[a])) <= capacity[a]);
solve minimize sum(a in AGENT, j in JOB where j in does[a])(cost[a, j]);
