include "fzncc_automata.mzn";

predicate fzn_cost_regular(
  array[int] of var int: x, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F,
  array[int, int] of int: c, var int: C
) =
  fzncc_dfa(x, Q, 1..S, d, q0, F) /\ C = fzncc_dfa_cost(x, 1..S, d, q0, c);
