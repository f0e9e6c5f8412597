include "fzncc_automata.mzn";

predicate fzn_mdd(
  array[int] of var int: x, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to
) =
  let {
    set of int: S = lb_array(x)..ub_array(x);
    array[int, int] of int: d = fzncc_by_node(N, S, from, label, [if t = 0 then N + 1 else t endif | t in to]);
  } in fzncc_dfa(x, N + 1, S, d, 1, {N + 1});
