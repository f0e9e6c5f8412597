% Generalised assignment: give each job to an agent, within the agents' capacities, at the least cost.
int: agents;
int: jobs;
array [1..agents, 1..jobs] of int: cost;
array [1..agents, 1..jobs] of int: usage;
array [1..agents] of int: capacity;

array [1..jobs] of var 1..agents: doer;

constraint forall (agent in 1..agents) (sum (job in 1..jobs) (usage[agent, job] * (doer[job] = agent)) <= capacity[agent]);
solve minimize sum (job in 1..jobs) (cost[doer[job], job]);
