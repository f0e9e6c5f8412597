% One mark in each row and column, with no two pairs of marks the same way apart.
include "all_different.mzn";

int: n;
array [1..n] of var 1..n: mark;

constraint all_different(mark);
constraint forall (gap in 1..n - 2) (all_different([mark[left + gap] - mark[left] | left in 1..n - gap]));
solve satisfy;
