include "fzn_value_precede_chain_int.mzn";
include "fzn_value_precede_chain_int_reif.mzn";

predicate fzn_seq_precede_chain_int(array[int] of var int: x) =
  let { int: last = min(length(x), max([0] ++ [if has_bounds(v) then ub(v) else length(x) endif | v in x])) } in
  forall (v in x) (v <= last) /\ fzn_value_precede_chain_int([i | i in 1..last], x);
