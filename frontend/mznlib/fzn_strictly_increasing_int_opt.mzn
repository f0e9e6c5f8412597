include "fzncc_optional_order.mzn";

predicate fzn_strictly_increasing_int_opt(array[int] of var opt int: x) = fzncc_rising(array1d(x), 1);
