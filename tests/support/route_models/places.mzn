% Data for the other models. Place 1 is the depot.
include "globals.mzn";
int: n;
set of int: PLACE = 1..n;
array [PLACE] of int: x = [(37 * i * i + 11 * i) mod 101 | i in PLACE];
array [PLACE] of int: y = [(53 * i * i * i + 7 * i) mod 103 | i in PLACE];
array [PLACE, PLACE] of int: d = array2d(PLACE, PLACE, [abs(x[i] - x[j]) + abs(y[i] - y[j]) | i, j in PLACE]);
array [PLACE] of int: demand = [if i = 1 then 0 else 1 + (7 * i) mod 5 endif | i in PLACE];
array [PLACE] of int: service = [if i = 1 then 0 else 1 + i mod 3 endif | i in PLACE];
% The places can be visited in the order of their numbers.
array [PLACE] of int: due = [sum(k in 1..i - 1)(d[k, k + 1] + service[k]) | i in PLACE];
array [PLACE] of int: opens = [if i = 1 then 0 else max(0, due[i] - 100 - (31 * i) mod 150) endif | i in PLACE];
array [PLACE] of int: closes = [due[i] + 40 + (17 * i) mod 200 | i in PLACE];
int: horizon = max(closes) + 300;
