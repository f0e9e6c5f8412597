include "places.mzn";
int: vehicles = 1 + n div 6;
int: capacity = 3 + sum(demand) div vehicles;
array [PLACE, PLACE] of var 0..1: arc;
array [2..n] of var 0..capacity: load;
constraint forall(i in 2..n)(sum(j in PLACE where j != i)(arc[i, j]) = 1 /\ sum(j in PLACE where j != i)(arc[j, i]) = 1);
constraint sum(j in 2..n)(arc[1, j]) <= vehicles /\ forall(i in 2..n)(load[i] >= demand[i]);
constraint forall(i, j in 2..n)(load[i] - load[j] + capacity * arc[i, j] <= capacity - demand[j]);
solve minimize sum(i, j in PLACE where i != j)(d[i, j] * arc[i, j]);
