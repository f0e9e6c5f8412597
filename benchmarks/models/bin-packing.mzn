% The fewest bins of one capacity that hold all items.
include "bin_packing_load.mzn";

int: items;
int: capacity;
array [1..items] of int: size;

int: bins = 5 * sum(size) div (4 * capacity) + 1;
array [1..items] of var 1..bins: home;
array [1..bins] of var 0..capacity: filled;

constraint bin_packing_load(filled, home, size);
solve minimize count (amount in filled) (amount > 0);
