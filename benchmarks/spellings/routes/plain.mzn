include "problem.mzn";

set of int: NODE = 1..customers + vehicles;
array [NODE] of var NODE: next;
array [NODE] of var 0..capacity: load;
constraint circuit(next);
constraint forall(a in NODE)(next[a] <= customers -> load[next[a]] = load[a] + demand[[place(b) | b in NODE][next[a]]]);
constraint forall(a in NODE where a > customers)(load[a] = 0);
solve minimize sum(a in NODE)([d[place(a), place(b)] | b in NODE][next[a]]);
