"""The specialists for schedules. They search orders of tasks, work out the start times, and hand those to the walk.

| Module | Its job |
| --- | --- |
| `selection` | chooses the searches for a structure |
| `tasks` | the structure, indexed by task |
| `lists` | operations on a list of tasks, which the literature calls an activity list |
| `generation` | serial schedule generation: from a list to start times |
| `specialist` | the base of the three searches |
| `tabu` | tabu search on the sequences of machines |
| `genetic` | a genetic algorithm on lists |
| `annealing` | simulated annealing, for any objective |
| `elite` | the pool of good schedules that the first two keep |
"""
