include "problem.mzn";

array [CITY] of var CITY: next;
constraint circuit(next);
solve minimize sum(a in CITY)(d[a, next[a]]);
