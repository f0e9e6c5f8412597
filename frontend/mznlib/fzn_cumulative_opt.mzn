include "fzn_cumulative.mzn";
include "fzn_cumulative_reif.mzn";
include "fzncc_support.mzn";

predicate fzn_cumulative_opt(
  array[int] of var opt int: s, array[int] of var int: d, array[int] of var int: r, var int: b
) =
  let { set of int: tasks = fzncc_may_occur(s) } in
  fzn_cumulative([deopt(s[i]) | i in tasks], [d[i] | i in tasks], [occurs(s[i]) * r[i] | i in tasks], b);
