include "fzncc_support.mzn";

predicate fzncc_circuit(array[int] of var int: x, int: first);
predicate fzncc_circuit_reif(array[int] of var int: x, int: first, var bool: holds);

predicate fzn_circuit(array[int] of var int: x) =
  fzncc_circuit(x, fzncc_first(index_set(x)));
