% Each job's usage is looked up once, and counted under a condition.
include "problem.mzn";

array [JOB] of var AGENT: agent;
array [JOB] of var int: used = [usage[agent[j], j] | j in JOB];
constraint forall(a in AGENT)(sum(j in JOB)(if agent[j] = a then used[j] else 0 endif) <= capacity[a]);
solve minimize sum(a in AGENT, j in JOB)((agent[j] = a) * cost[agent[j], j]);
