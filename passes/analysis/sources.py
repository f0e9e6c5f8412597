"""What the objective adds up, and which decisions a value comes from, once the definitions are chosen."""

import numpy as np

from fzncc.ir.module import Goal, Module
from fzncc.ir.ops.linear import LINEAR
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Term, Var
from fzncc.passes.analysis.caching import per_module
from fzncc.passes.analysis.graph import definers
from fzncc.passes.analysis.tabulation import Table, Tabulation

DEEPEST_SUM = 8  # sums within sums; models have two or three


@per_module
def objective_sum(module: Module) -> Sum:
    """The objective as it is minimised, over variables that are no sums themselves."""
    definer = definers(module)
    sign = {Goal.MINIMIZE: 1, Goal.MAXIMIZE: -1, Goal.SATISFY: 0}[module.goal]
    form = Sum.of([(sign, module.objective)])
    for _ in range(DEEPEST_SUM):
        sums = {var: definer[var].args.form for var in form.variables if var in definer and definer[var].op is LINEAR}
        if not sums:
            break
        terms = [(weight, var) for weight, var in form.items() if var not in sums]
        for weight, var in form.items():
            terms += sums[var].scaled(weight).items() if var in sums else ()
        form = Sum.of(terms)
    return form


def decisions_behind(definer: dict[Var, Statement], terms: tuple[Term, ...]) -> list[Var]:
    """The decisions that any of the terms is computed from."""
    reached = list(dict.fromkeys([term for term in terms if isinstance(term, Var)]))
    seen = set(reached)
    for var in reached:  # which grows
        for source in definer[var].inputs if var in definer else ():
            if source not in seen:
                seen.add(source)
                reached.append(source)
    return [var for var in reached if var not in definer]


def sole_source(definer: dict[Var, Statement], var: Var) -> Var:
    """Follow the definitions back for as long as they have one input."""
    while var in definer and len(definer[var].inputs) == 1:
        var = definer[var].inputs[0]
    return var


def table_over(definer: dict[Var, Statement], var: Var, source: Var, values: Table) -> Table | None:
    """The variable at each of these values of its sole source."""
    table = Tabulation(definer, {source: values}).of(Sum((1,), (var,)))
    return None if table is None else np.broadcast_to(table, values.shape)
