% The data of every shop: a step takes `time[j, s, m]` on a machine `m`, and cannot run where that is 0.
include "globals.mzn";
int: jobs; int: steps; int: machines;
set of int: JOB = 1..jobs; set of int: STEP = 1..steps; set of int: MACHINE = 1..machines;
array [JOB, STEP, MACHINE] of int: time;
array [JOB, STEP] of set of MACHINE: able = array2d(JOB, STEP, [{m | m in MACHINE where time[j, s, m] > 0} | j in JOB, s in STEP]);
array [JOB, STEP] of int: mach = array2d(JOB, STEP, [min(able[j, s]) | j in JOB, s in STEP]);
array [JOB, STEP] of int: dur = array2d(JOB, STEP, [time[j, s, mach[j, s]] | j in JOB, s in STEP]);
int: horizon = 2 * sum(j in JOB, s in STEP)(max(time[j, s, ..]));
array [JOB, STEP] of var 0..horizon: start;
