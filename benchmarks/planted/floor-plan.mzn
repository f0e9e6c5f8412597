% The boxes in a frame of the least area.
include "boxes.mzn";
include "diffn.mzn";
var 0..strip: right;
constraint diffn(x, y, width, height);
constraint forall(b in BOX)(x[b] + width[b] <= right /\ y[b] + height[b] <= top);
solve minimize right * top;
