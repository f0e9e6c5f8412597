% Strip packing, where a box may be turned.
include "boxes.mzn";
include "diffn.mzn";
array[BOX] of var bool: turned;
array[BOX] of var int: across = [if turned[b] then height[b] else width[b] endif | b in BOX];
array[BOX] of var int: up = [if turned[b] then width[b] else height[b] endif | b in BOX];
constraint diffn(x, y, across, up);
constraint forall(b in BOX)(x[b] + across[b] <= strip /\ y[b] + up[b] <= top);
solve minimize top;
