% A 0/1 variable for each city and position.
include "problem.mzn";

array [CITY, CITY] of var bool: at;
array [CITY] of var CITY: visit = [sum(a in CITY)(a * at[a, k]) | k in CITY];
constraint forall(a in CITY)(sum(at[a, ..]) = 1 /\ sum(at[.., a]) = 1);
solve minimize sum(k in CITY)(d[visit[k], visit[k mod cities + 1]]);
