% Each customer's successor, which is 0 at the end of a route.
include "problem.mzn";

array [CUSTOMER] of var PLACE: next;
array [CUSTOMER] of var 0..capacity: load;
array [CUSTOMER] of var bool: is_first = [forall(a in CUSTOMER)(next[a] != c) | c in CUSTOMER];
constraint alldifferent_except_0(next) /\ sum(is_first) <= vehicles;
constraint forall(c in CUSTOMER)(next[c] != c /\ load[c] >= demand[c]);
constraint forall(a, b in CUSTOMER where a != b)(next[a] = b -> load[b] >= load[a] + demand[b]);
solve minimize sum(c in CUSTOMER)(d[c, next[c]] + d[0, c] * is_first[c]);
