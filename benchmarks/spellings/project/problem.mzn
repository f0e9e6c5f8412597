% Tasks with precedences share renewable resources. The last task should end early.
include "globals.mzn";
int: tasks;
int: resources;
set of int: TASK = 1..tasks;
set of int: RESOURCE = 1..resources;
array [TASK] of int: duration;
array [TASK] of set of TASK: successors;
array [TASK, RESOURCE] of int: usage;
array [RESOURCE] of int: capacity;
int: horizon = if tasks < 30 then sum(duration) else sum(duration) div 2 endif;
set of int: TIME = 0..horizon;
