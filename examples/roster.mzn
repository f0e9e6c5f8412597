% A ward's roster: cover every shift, respect rest rules, and grant as many wishes for a day off as possible.
include "globals.mzn";

enum Nurse;
enum Shift = {Early, Late, Night, Off};
int: days;
set of int: Day = 1..days;
array[Early..Night] of int: needed;
array[Nurse] of set of Day: wished_off;

array[Nurse, Day] of var Shift: shift;

constraint forall (d in Day) (
  global_cardinality(shift[.., d], [Early, Late, Night], array1d(needed))
);

% After a night comes a night or a day off, and no early shift follows a late one.
constraint forall (n in Nurse, d in 1..days - 1) (
  shift[n, d] = Night -> shift[n, d + 1] in {Night, Off}
);
constraint forall (n in Nurse, d in 1..days - 1) (
  shift[n, d] = Late -> shift[n, d + 1] != Early
);

% At most five working days in a row, and at most four nights in all.
constraint forall (n in Nurse, d in 1..days - 5) (
  exists (e in d..d + 5) (shift[n, e] = Off)
);
constraint forall (n in Nurse) (count(shift[n, ..], Night) <= 4);

var int: refused = sum (n in Nurse, d in wished_off[n]) (shift[n, d] != Off);
solve minimize refused;

array[Shift] of string: letter = ["E", "L", "N", "."];
output [format_justify_string(-6, show(n)) ++ join(" ", [letter[fix(shift[n, d])] | d in Day]) ++ "\n" | n in Nurse]
    ++ ["wishes refused: \(refused)\n"];
