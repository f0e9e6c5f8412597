% The one task that occurs is the spanning task. Where an absent start is 0, that makes each start a definition.
predicate fzn_alternative(var opt int: s0, var int: d0, array[int] of var opt int: s, array[int] of var int: d) =
  sum(i in index_set(s)) (occurs(s[i])) = occurs(s0) /\
  d0 = sum(i in index_set(s)) (occurs(s[i]) * d[i]) /\
  forall (i in index_set(s)) (
    if mzn_check_absent_zero() then deopt(s[i]) = occurs(s[i]) * deopt(s0)
    else occurs(s[i]) -> deopt(s[i]) = deopt(s0) endif
  );
