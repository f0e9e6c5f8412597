% The shortest tour through points in the plane.
include "globals.mzn";
int: cities;
set of int: CITY = 1..cities;
array [CITY] of int: x;
array [CITY] of int: y;
array [CITY, CITY] of int: d = array2d(CITY, CITY, [round(sqrt(pow(x[a] - x[b], 2) + pow(y[a] - y[b], 2))) | a, b in CITY]);
