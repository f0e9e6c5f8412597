% Vehicles of one capacity serve customers from a depot, which is place 0.
include "globals.mzn";
int: customers;
int: vehicles;
int: capacity;
set of int: PLACE = 0..customers;
set of int: CUSTOMER = 1..customers;
set of int: VEHICLE = 1..vehicles;
array [PLACE] of int: x;
array [PLACE] of int: y;
array [PLACE] of int: demand;
array [PLACE, PLACE] of int: d = array2d(PLACE, PLACE, [round(sqrt(pow(x[a] - x[b], 2) + pow(y[a] - y[b], 2))) | a, b in PLACE]);
function int: place(int: node) = if node <= customers then node else 0 endif;
