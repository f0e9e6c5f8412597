% Each job goes to an agent, within the agents' capacities and at the least cost (generalised assignment).
include "globals.mzn";
int: agents;
int: jobs;
set of int: AGENT = 1..agents;
set of int: JOB = 1..jobs;
array [AGENT, JOB] of int: cost;
array [AGENT, JOB] of int: usage;
array [AGENT] of int: capacity;
