% Two vehicles with loads and time windows, on one circuit through both depots.
include "circuit.mzn";
int: n = 7;
set of int: Customer = 3..n;
array[1..n, 1..n] of int: way = array2d(1..n, 1..n, [dice(7 * i + j, 1..9) | i, j in 1..n]);
array[1..n] of var 1..n: next;
array[1..n] of var 0..9: load;
array[1..n] of var 0..30: arrival;
var 0..80: length :: add_to_output;

constraint length = sum(i in 1..n)(way[i, next[i]]);
constraint circuit(next);
constraint forall(i in 1..2)(load[i] = 0 /\ arrival[i] = 0);
constraint forall(i in Customer)(arrival[i] >= dice(60 + i, 0..8) /\ arrival[i] <= dice(70 + i, 14..30));
constraint forall(i in 1..n)(
  next[i] in Customer -> load[next[i]] = load[i] + [dice(80 + j, 1..4) | j in 1..n][next[i]]
                         /\ arrival[next[i]] >= arrival[i] + way[i, next[i]]);
solve :: int_search(next, first_fail, indomain_min) minimize length;
