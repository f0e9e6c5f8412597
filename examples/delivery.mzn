% Vans leave one depot, serve every customer once, and return. Drive as little as possible.
include "globals.mzn";

int: vans;
int: capacity;
int: customers;
array[0..customers] of int: x;  % place 0 is the depot
array[0..customers] of int: y;
array[1..customers] of int: demand;

% All routes form one tour, which passes through a copy of the depot for each van.
set of int: Customer = 1..customers;
set of int: Depot = customers + 1..customers + vans;
set of int: Stop = 1..customers + vans;

function int: place(Stop: s) = if s in Customer then s else 0 endif;
array[Stop, Stop] of int: distance = array2d(Stop, Stop, [
  round(sqrt(pow(x[place(a)] - x[place(b)], 2) + pow(y[place(a)] - y[place(b)], 2))) | a, b in Stop
]);

array[Stop] of var Stop: next;
array[Stop] of var 0..capacity: delivered;  % by the van, before it comes to the stop

constraint circuit(next);
constraint forall (c in Customer) (delivered[next[c]] >= delivered[c] + demand[c]);

var int: length = sum (s in Stop) (distance[s, next[s]]);
solve minimize length;

function string: route(int: s) = if s in Depot then "" else " \(s)" ++ route(fix(next[s])) endif;
output ["van \(d - customers):" ++ route(fix(next[d])) ++ "\n" | d in Depot] ++ ["length: \(length)\n"];
