% Strip packing.
include "boxes.mzn";
include "diffn.mzn";
constraint diffn(x, y, width, height);
constraint forall(b in BOX)(x[b] + width[b] <= strip /\ y[b] + height[b] <= top);
solve minimize top;
