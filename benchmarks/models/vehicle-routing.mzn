% Capacitated vehicle routing as one long tour, which passes a copy of the depot (place 0) between two routes.
include "circuit.mzn";

int: customers;
int: vehicles;
int: capacity;
array [0..customers] of int: x;
array [0..customers] of int: y;
array [0..customers] of int: demand;

set of int: STOP = 1..customers + vehicles;
function int: site(int: stop) = if stop > customers then 0 else stop endif;
function int: apart(int: a, int: b) = round(sqrt((x[a] - x[b]) * (x[a] - x[b]) + (y[a] - y[b]) * (y[a] - y[b])));

array [STOP] of var STOP: successor;
array [STOP] of var 0..capacity: delivered;  % on this route, before the stop

constraint circuit(successor);
constraint forall (stop in 1..customers) (delivered[successor[stop]] >= delivered[stop] + demand[stop]);
solve minimize sum (from in STOP) ([apart(site(from), site(to)) | to in STOP][successor[from]]);
