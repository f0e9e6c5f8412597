include "fzncc_support.mzn";

predicate fzncc_optional_disjunctive(
  array[int] of var int: s, array[int] of var int: d, array[int] of var bool: present
);
predicate fzncc_optional_disjunctive_reif(
  array[int] of var int: s, array[int] of var int: d, array[int] of var bool: present, var bool: holds
);

predicate fzn_disjunctive_opt(array[int] of var opt int: s, array[int] of var int: d) =
  let { set of int: tasks = fzncc_may_occur(s) } in
  forall (i in index_set(s) diff tasks) (d[i] >= 0) /\
  fzncc_optional_disjunctive([deopt(s[i]) | i in tasks], [d[i] | i in tasks], [occurs(s[i]) | i in tasks]);
