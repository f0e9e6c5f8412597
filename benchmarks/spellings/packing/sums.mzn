% The fullest bins come first.
include "problem.mzn";

array [ITEM] of var BIN: bin;
array [BIN] of var 0..capacity: load = [sum(i in ITEM where bin[i] = b)(size[i]) | b in BIN];
constraint forall(b in 2..bins)(load[b - 1] >= load[b]);
solve minimize max(bin);
