"""The specialists for tours and vehicle routes.

| Module | Its job |
| --- | --- |
| `selection` | chooses the search for a structure |
| `problem` | reads a structure into tables over the arcs |
| `specialist` | the base of both searches: reads a tour from the walk, and hands one to it |
| `three_opt` | iterated 3-opt, for one tour that has nothing but costs |
| `sisr` | ruin and recreate, for all other structures |
"""
