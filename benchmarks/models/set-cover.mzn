% The cheapest columns that cover every row.
int: rows;
int: columns;
array [1..columns] of int: cost;
array [1..rows] of set of int: covered_by;

array [1..columns] of var bool: bought;

constraint forall (options in covered_by) (exists (column in options) (bought[column]));
solve minimize sum (column in 1..columns) (cost[column] * bought[column]);
