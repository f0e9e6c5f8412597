% Miller, Tucker and Zemlin's model, on 0/1 integers.
include "problem.mzn";

array [CITY, CITY] of var 0..1: arc;
array [CITY] of var CITY: step;
constraint step[1] = 1 /\ forall(a in CITY)(arc[a, a] = 0);
constraint forall(a in CITY)(sum(arc[a, ..]) = 1 /\ sum(arc[.., a]) = 1);
constraint forall(a, b in 2..cities where a != b)(step[a] - step[b] + cities * arc[a, b] <= cities - 1);
solve minimize sum(a, b in CITY)(d[a, b] * arc[a, b]);
