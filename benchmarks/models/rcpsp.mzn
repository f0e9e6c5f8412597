% A project's tasks under precedences and renewable resources. End as early as possible.
include "cumulative.mzn";

int: tasks;
int: resources;
array [1..tasks] of int: duration;
array [1..tasks] of set of int: successors;
array [1..tasks, 1..resources] of int: usage;
array [1..resources] of int: capacity;

array [1..tasks] of var 0..sum(duration): begin;

constraint forall (task in 1..tasks, later in successors[task]) (begin[later] >= begin[task] + duration[task]);
constraint forall (resource in 1..resources) (cumulative(begin, duration, usage[.., resource], capacity[resource]));
solve minimize max (task in 1..tasks) (begin[task] + duration[task]);
