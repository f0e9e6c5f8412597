include "fzncc_support.mzn";

% The one task that occurs is the spanning task. Where an absent start is 0, that makes each start a definition.
predicate fzn_alternative(var opt int: s0, var int: d0, array[int] of var opt int: s, array[int] of var int: d) =
  let {
    set of int: tasks = fzncc_may_occur(s);
    var int: start = if ub(occurs(s0)) > 0 then deopt(s0) else 0 endif;
  } in
  forall (i in tasks) (
    % Not `*`: MiniZinc 2.10 fails on an optional output that is an alias of a product.
    if mzn_check_absent_zero() then int_times(occurs(s[i]), start, deopt(s[i]))
    else occurs(s[i]) -> deopt(s[i]) = start endif
  ) /\
  sum (i in tasks) (occurs(s[i])) = occurs(s0) /\
  d0 = sum (i in tasks) (occurs(s[i]) * d[i]);
