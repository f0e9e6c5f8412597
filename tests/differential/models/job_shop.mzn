% Machines as pairs of alternatives.
int: n = 3;
array[1..n, 1..n] of int: duration = array2d(1..n, 1..n, [dice(5 * j + k, 0..6) | j, k in 1..n]);
function int: machine(int: j, int: k) = (k + dice(50 + j, 0..2)) mod n;
array[1..n, 1..n] of var 0..40: start;
var 0..50: makespan :: add_to_output;

constraint forall(j in 1..n, k in 2..n)(start[j, k] >= start[j, k - 1] + duration[j, k - 1]);
constraint forall(j in 1..n)(makespan >= start[j, n] + duration[j, n]);
constraint forall(i, j, a, b in 1..n where i < j /\ machine(i, a) = machine(j, b))(
  start[i, a] + duration[i, a] <= start[j, b] \/ start[j, b] + duration[j, b] <= start[i, a]);
solve :: int_search(array1d(start) ++ [makespan], smallest, indomain_min) minimize makespan;
