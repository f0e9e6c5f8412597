% Each facility gets a location of its own, so that much flows over short distances (quadratic assignment).
include "globals.mzn";
int: n;
set of int: N = 1..n;
array [N, N] of int: flow;
array [N, N] of int: distance;
