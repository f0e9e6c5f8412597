% The p-median problem: a closed site is too far for anyone.
include "places.mzn";
array[SITE] of var bool: open;
constraint sum(open) = k;
int: far = max(distance);
solve minimize sum(c in CLIENT)(min(s in SITE)(if open[s] then distance[c, s] else far endif));
