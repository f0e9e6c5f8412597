"""Chooses the search that suits a `tour`, `routes` or `sequence` structure."""

from typing import Any

from fzncc.runtime.program import Call
from fzncc.runtime.strategies.routes.problem import is_searchable, read_problem
from fzncc.runtime.strategies.routes.sisr.search import RuinAndRecreate
from fzncc.runtime.strategies.routes.three_opt import IteratedThreeOpt

FEWEST_NODES_FOR_THREE_OPT = 8  # a double bridge needs three segments and two more nodes, and room to vary them


def specialists(walk: Any, call: Call) -> list[Any]:
    if not is_searchable(walk.program, call):
        return []
    problem = read_problem(walk.program, call)
    if not len(problem.open_depots):
        return []
    ruin_and_recreate = RuinAndRecreate(walk, problem)
    if problem.is_plain_tour and problem.size >= FEWEST_NODES_FOR_THREE_OPT:
        return [IteratedThreeOpt(walk, problem, ruin_and_recreate)]
    return [ruin_and_recreate]
