% A table holds the length of each leg.
include "problem.mzn";

array [CITY] of var CITY: visit;
array [CITY] of var int: leg;
array [int] of int: rows = [[a, b, d[a, b]][column] | a, b in CITY where a != b, column in 1..3];
constraint all_different(visit);
constraint forall(k in CITY)(table([visit[k], visit[k mod cities + 1], leg[k]], array2d(1..length(rows) div 3, 1..3, rows)));
solve minimize sum(leg);
