% The order of the visits and its inverse, which tells where each city's successor stands.
include "problem.mzn";

array [CITY] of var CITY: visit;
array [CITY] of var CITY: rank;
constraint inverse(visit, rank) /\ visit[1] = 1;
solve minimize sum(a in CITY)(d[a, visit[rank[a] mod cities + 1]]);
