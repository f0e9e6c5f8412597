include "fzncc_support.mzn";

predicate fzncc_subcircuit(array[int] of var int: x, int: first);
predicate fzncc_subcircuit_reif(array[int] of var int: x, int: first, var bool: holds);

predicate fzn_subcircuit(array[int] of var int: x) =
  fzncc_subcircuit(x, fzncc_first(index_set(x)));
