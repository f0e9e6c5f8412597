include "problem.mzn";

array [JOB] of var AGENT: agent;
constraint forall(a in AGENT)(sum(j in JOB)(usage[a, j] * (agent[j] = a)) <= capacity[a]);
solve minimize sum(j in JOB)(cost[agent[j], j]);
