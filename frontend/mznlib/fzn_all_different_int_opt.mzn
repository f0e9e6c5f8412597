include "fzn_alldifferent_except.mzn";
include "fzn_alldifferent_except_reif.mzn";
include "fzncc_support.mzn";

% Absent values become one that no other has. Without bounds, the values from 0 upwards move up to make room for it.
predicate fzn_all_different_int_opt(array[int] of var opt int: x) =
  if not had_zero(x) then fzn_alldifferent_except([v default 0 | v in x], {0})
  elseif fzncc_are_bounded(x) then
    let { int: spare = lb_array(x) - 1 } in fzn_alldifferent_except([v default spare | v in x], {spare})
  else fzn_alldifferent_except([(v default 0) + (occurs(v) /\ deopt(v) >= 0) | v in x], {0}) endif;
