% Which depots should open, and how many tonnes should each send to each town?
int: depots;
int: towns;
set of int: Depot = 1..depots;
set of int: Town = 1..towns;

array[Depot] of float: rent;
array[Depot] of float: capacity;
array[Town] of float: demand;
array[Depot, 1..2] of float: depot_at;
array[Town, 1..2] of float: town_at;
float: price_per_tonne_km;

function float: distance(Depot: d, Town: t) = sqrt(sum (axis in 1..2) (pow(depot_at[d, axis] - town_at[t, axis], 2)));

array[Depot] of var bool: is_open;
array[Depot, Town] of var 0.0..max(demand): tonnes;

constraint forall (t in Town) (sum(tonnes[.., t]) = demand[t]);
constraint forall (d in Depot) (sum(tonnes[d, ..]) <= capacity[d] * is_open[d]);

var float: cost =
  sum (d in Depot) (rent[d] * is_open[d])
  + sum (d in Depot, t in Town) (price_per_tonne_km * distance(d, t) * tonnes[d, t]);

solve minimize cost;

output
  ["depot \(d) sends \(show_float(0, 1, sum(tonnes[d, ..]))) t\n" | d in Depot where fix(is_open[d])]
  ++ ["cost \(show_float(0, 2, cost))\n"];
