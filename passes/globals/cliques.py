"""Finds the `all_different` that a model spells out as disequalities.

Only a clique that is worth keeping true is wanted, so a greedy search with a linear budget does: it never lists the
many overlapping cliques of a graph to be coloured.
"""

from collections import Counter
from collections.abc import Container, Iterable, Iterator

from fzncc.ir.domain import EMPTY, Domain
from fzncc.ir.ops.counting import ALL_DIFFERENT
from fzncc.ir.ops.linear import NE
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Var, union_of

SMALLEST = 3
EFFORT_PER_EDGE = 20
EDGES_PER_INNER_EDGE = 4  # in a sudoku, a row has 8 of a cell's 20 disequalities

Graph = dict[Var, dict[Var, int]]  # to the line of each disequality


def unequal_pair(statement: Statement) -> tuple[Var, ...] | None:
    """The two variables of `x != y`."""
    if statement.op is not NE or not statement.must_hold:
        return None
    form = statement.args.form
    coefficients, variables, constant = form.coefficients, form.variables, form.constant
    return variables if len(variables) == 2 and not constant and not sum(coefficients) else None


def all_differents(disequalities: Iterable[Statement], excluded: Container[Var]) -> Iterator[Statement]:
    """Disjoint cliques, each of which is tight or has no other disequalities."""
    graph: Graph = {}
    for statement in disequalities:
        x, y = statement.inputs
        if x not in excluded and y not in excluded:
            graph.setdefault(x, {})[y] = graph.setdefault(y, {})[x] = statement.line
    effort = EFFORT_PER_EDGE * sum(map(len, graph.values()))
    used: set[Var] = set()
    for seed, neighbours in graph.items():
        if seed in used or len(neighbours) + 1 < SMALLEST or effort < 0:
            continue
        clique, candidates = [seed], [var for var in neighbours if var not in used]
        while candidates:
            effort -= len(candidates)
            clique.append(candidates[0])
            candidates = list(filter(graph[candidates[0]].__contains__, candidates))
        if _is_worth_keeping(clique, graph):
            used.update(clique)
            yield Statement(ALL_DIFFERENT, (tuple(clique), EMPTY), line=neighbours[clique[1]])


def permutations_among(disequalities: Iterable[Statement], excluded: Container[Var]) -> Iterator[Statement]:
    """The cliques that have only as many values as variables, and few other disequalities. Each may stand twice."""
    disequalities = list(disequalities)
    degrees = Counter([var for statement in disequalities for var in statement.inputs])
    crowded = {var for var, degree in degrees.items() if not var.domain.size - 1 <= degree < 2 * var.domain.size + 2}
    candidates = [statement for statement in disequalities if crowded.isdisjoint(statement.inputs)]
    for clique in all_differents(candidates, excluded):
        size = len(clique.inputs)
        if union_of(clique.inputs).size == size and all(degrees[var] <= 2 * (size - 1) for var in clique.inputs):
            yield clique


def _is_worth_keeping(clique: list[Var], graph: Graph) -> bool:
    size = len(clique)
    inner, edges = size * (size - 1), sum(len(graph[var]) for var in clique)
    if size < SMALLEST or edges > EDGES_PER_INNER_EDGE * inner:
        return False
    return edges == inner or Domain.covering(part for var in clique for part in var.domain.ranges).size <= size
