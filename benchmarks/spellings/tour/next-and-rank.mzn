% Successors that differ in pairs, with a rank that rules out subtours.
include "problem.mzn";

array [CITY] of var CITY: next;
array [CITY] of var CITY: rank;
constraint forall(a, b in CITY where a < b)(next[a] != next[b]);
constraint rank[1] = 1 /\ forall(a in CITY)(next[a] != a /\ (next[a] != 1 -> rank[next[a]] = rank[a] + 1));
solve minimize sum(a, b in CITY)(d[a, b] * (next[a] = b));
