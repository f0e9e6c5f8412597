% Kept whole, so that the integer is computed from the float and need not be searched.
predicate float_ceil(var float: x, var int: y);
predicate float_floor(var float: x, var int: y);
predicate float_round(var float: x, var int: y);
