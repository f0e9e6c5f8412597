include "fzncc_automata.mzn";

predicate fzn_regular_nfa_set(
  array[int] of var int: x, int: Q, set of int: S, array[int, int] of set of int: d, int: q0, set of int: F
) =
  fzncc_nfa(x, Q, S, d, q0, F);

% The name that MiniZinc 2.6 calls.
predicate fzn_regular_nfa(
  array[int] of var int: x, int: Q, set of int: S, array[int, int] of set of int: d, int: q0, set of int: F
) =
  fzncc_nfa(x, Q, S, d, q0, F);
