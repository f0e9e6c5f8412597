include "fzncc_support.mzn";

predicate fzn_span(var opt int: s0, var int: d0, array[int] of var opt int: s, array[int] of var int: d) =
  let { set of int: tasks = fzncc_may_occur(s) } in
  if card(tasks) = 0 then absent(s0) /\ d0 = 0 else
    let {
      array[int] of var bool: present = [occurs(s[i]) | i in tasks];
      array[int] of var int: starts = [deopt(s[i]) | i in tasks];
      array[int] of var int: ends = [deopt(s[i]) + d[i] | i in tasks];
      var int: first = min(i in index_set(starts)) (if present[i] then starts[i] else fzncc_ceiling(starts) endif);
      var int: last = max(i in index_set(ends)) (if present[i] then ends[i] else fzncc_floor(ends) endif);
      var bool: spans = occurs(s0);
      var int: start = if ub(spans) > 0 then deopt(s0) else 0 endif;
    } in (spans <-> exists(present)) /\ (spans -> start = first) /\ d0 = spans * (last - first)
  endif;
