% Routes with capacities, as one tour in which each node knows its vehicle. The models beside this one add a rule.
include "globals.mzn";
int: customers;
int: vehicles;
set of int: CUSTOMER = 1..customers;
set of int: VEHICLE = 1..vehicles;
set of int: NODE = 1..customers + 2 * vehicles;
array [0..customers] of int: x;
array [0..customers] of int: y;
array [CUSTOMER] of int: demand;
array [VEHICLE] of int: capacity;
array [VEHICLE] of int: fixed_cost;
array [CUSTOMER] of 1..3: kind;  % of goods; kind 3 is ordinary
array [CUSTOMER] of int: prize;
int: longest_route;

function int: start(VEHICLE: v) = customers + v;
function int: end(VEHICLE: v) = customers + vehicles + v;
array [NODE] of int: place = [if a <= customers then a else 0 endif | a in NODE];
array [NODE, NODE] of int: d = array2d(NODE, NODE, [round(sqrt(pow(x[a] - x[b], 2) + pow(y[a] - y[b], 2))) | a, b in place]);

array [NODE] of var NODE: next;
array [NODE] of var VEHICLE: vehicle;
constraint forall(v in VEHICLE)(
  vehicle[start(v)] = v /\ vehicle[end(v)] = v /\ next[end(v)] = start(v mod vehicles + 1));
constraint forall(a in 1..customers + vehicles)(vehicle[next[a]] = vehicle[a]);
constraint forall(v in VEHICLE)(sum(c in CUSTOMER)(demand[c] * (vehicle[c] = v)) <= capacity[v]);
var int: distance = sum(a in NODE)(d[a, next[a]]);
function var int: length_of(VEHICLE: v) = sum(a in 1..customers + vehicles)(d[a, next[a]] * (vehicle[a] = v));
