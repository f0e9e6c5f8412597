include "problem.mzn";

array [AGENT, JOB] of var 0..1: does;
constraint forall(j in JOB)(sum(does[.., j]) = 1);
constraint forall(a in AGENT)(sum(j in JOB)(usage[a, j] * does[a, j]) <= capacity[a]);
solve minimize sum(a in AGENT, j in JOB)(cost[a, j] * does[a, j]);
