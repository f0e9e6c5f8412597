% Strip packing, with four ways for each two boxes to be apart.
include "boxes.mzn";
constraint forall(a, b in BOX where a < b)(
  x[a] + width[a] <= x[b] \/ x[b] + width[b] <= x[a] \/ y[a] + height[a] <= y[b] \/ y[b] + height[b] <= y[a]);
constraint forall(b in BOX)(x[b] + width[b] <= strip);
constraint top = max(b in BOX)(y[b] + height[b]);
solve minimize top;
