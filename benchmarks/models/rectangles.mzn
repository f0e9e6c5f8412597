% Colour a square grid so that no rectangle has four like corners. It flattens to many small constraints.
int: n;
array [1..n, 1..n] of var 1..n: cell;
var 1..n: most;

constraint forall (each in cell) (each <= most);
constraint forall (top, bottom, left, right in 1..n where top < bottom /\ left < right) (
  exists ([
    cell[top, left] != cell[top, right],
    cell[bottom, left] != cell[bottom, right],
    cell[top, left] != cell[bottom, left],
    cell[top, right] != cell[bottom, right]
  ])
);
solve minimize most;
