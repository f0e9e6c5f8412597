% Items go into as few bins as possible.
include "globals.mzn";
int: items;
int: capacity;
set of int: ITEM = 1..items;
array [ITEM] of int: size;
int: bins = min(items, 2 + 5 * sum(size) div (4 * capacity));
set of int: BIN = 1..bins;
