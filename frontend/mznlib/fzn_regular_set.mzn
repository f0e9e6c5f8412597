include "fzncc_automata.mzn";

predicate fzn_regular_set(
  array[int] of var int: x, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F
) =
  fzncc_dfa(x, Q, S, d, q0, F);

% MiniZinc declares this older name for any library that has this file, and it needs a body.
predicate fzn_regular(
  array[int] of var int: x, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F
) =
  fzncc_dfa(x, Q, S, d, q0, F);
