% All solutions under sets, optional values, and accesses and divisions that may be undefined.
array[1..3] of var -1..3: x :: add_to_output;
var set of 1..3: chosen :: add_to_output;
var opt 1..3: extra;

constraint card(chosen) = dice(1, 1..2) /\ sum(i in chosen)(x[i]) = dice(2, 1..4);
constraint x[x[1]] > x[2] \/ dice(3, 3..6) div x[3] = 2;
constraint occurs(extra) <-> x[1] in chosen;
constraint occurs(extra) -> deopt(extra) = x[1];
constraint x[2] = if occurs(extra) then x[3] mod 2 else x[1] * x[3] endif;
solve satisfy;
