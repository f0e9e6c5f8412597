% The first city stands at both ends, and each leg has a variable.
include "problem.mzn";

array [0..cities] of var CITY: visit;
array [CITY] of var 0..max(d): leg;
var 0..sum(d): total;
constraint visit[0] = visit[cities];
constraint forall(k, l in CITY where k < l)(visit[k] != visit[l]);
constraint forall(k in CITY)(leg[k] = d[visit[k - 1], visit[k]]);
constraint total = sum(leg);
solve minimize total;
