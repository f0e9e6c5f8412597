% Vans leave one depot, serve every customer once, and return. Drive as little as possible.
include "globals.mzn";

int: vans;
int: capacity;
int: customers;
array[0..customers] of int: x;  % place 0 is the depot
array[0..customers] of int: y;
array[1..customers] of int: demand;

set of int: Customer = 1..customers;
set of int: Place = 0..customers;
array[Place, Place] of int: distance = array2d(Place, Place, [
  round(sqrt(pow(x[a] - x[b], 2) + pow(y[a] - y[b], 2))) | a, b in Place
]);

array[Customer] of var Place: next;  % 0: back to the depot
array[Customer] of var 0..capacity: load;  % delivered so far, with this customer

constraint forall (c in Customer) (next[c] != c /\ load[c] >= demand[c]);
constraint alldifferent_except_0(next);
constraint count(next, 0) <= vans;
constraint forall (c in Customer) (next[c] != 0 -> load[next[c]] >= load[c] + demand[next[c]]);

array[Customer] of var bool: is_first = [not member(next, c) | c in Customer];
var int: length = sum (c in Customer) (distance[c, next[c]] + is_first[c] * distance[0, c]);
solve minimize length;

output ["length: \(length)\n"];
