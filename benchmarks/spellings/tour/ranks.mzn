% Each city has a rank, and a leg counts where the ranks follow each other.
include "problem.mzn";

array [CITY] of var 0..cities - 1: rank;
constraint all_different(rank);
solve minimize sum(a, b in CITY where a != b)(if rank[b] = (rank[a] + 1) mod cities then d[a, b] else 0 endif);
