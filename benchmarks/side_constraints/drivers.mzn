% Each vehicle gets a driver, and only the first half of the drivers may deliver goods of kind 1.
include "fleet.mzn";

constraint circuit(next);
array [VEHICLE] of var VEHICLE: driver;
constraint all_different(driver);
constraint forall(c in CUSTOMER where kind[c] = 1)(2 * driver[vehicle[c]] <= vehicles);
solve minimize distance;
