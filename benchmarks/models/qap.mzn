% Quadratic assignment: give each facility a site, for the least flow times distance.
include "all_different.mzn";

int: n;
array [1..n, 1..n] of int: flow;
array [1..n, 1..n] of int: distance;

array [1..n] of var 1..n: site;

constraint all_different(site);
solve minimize sum (from, to in 1..n where flow[from, to] != 0) (flow[from, to] * distance[site[from], site[to]]);
