"""Turns a chain of Booleans in which each implies the next into an integer that says where they turn true.

`started[t] -> started[t + 1]` is a start time, and `used[b + 1] -> used[b]` a number of bins. Each Boolean becomes a
test such as `x <= t`.
"""

from collections.abc import Iterator
from typing import NamedTuple

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.statement import Role, Statement, has_any
from fzncc.ir.terms import Literals, Sum, Type, Var, Vars
from fzncc.passes.analysis.graph import claimed
from fzncc.passes.analysis.meanings import meanings_of, solved
from fzncc.passes.editing import Rewrite, stand_in
from fzncc.passes.normal.normalise_flags import are_flags
from fzncc.passes.simplify.tidying import apply_and_tidy

FEWEST_FLAGS = 4  # shorter chains arise by chance among other implications


class Chain(NamedTuple):
    flags: list[Var]  # in the order of the model
    rises: bool  # each implies the next, and not the one before
    clauses: list[Statement]


def run(module: Module) -> None:
    clauses: list[Statement] = meanings_of(module).clauses
    implications = [clause for clause in clauses if _is_implication(clause)]
    if len(implications) < FEWEST_FLAGS - 1:
        return
    taken, rewrite = claimed(module), Rewrite(module, Role.SOFT)
    heirs: dict[Var, Vars] = {}
    for chain in _chains([clause for clause in implications if not has_any(clause.inputs, taken)]):
        is_path = len(set(chain.flags)) == len(chain.flags) >= FEWEST_FLAGS
        if is_path and taken.isdisjoint(chain.flags) and are_flags(tuple(chain.flags)):
            taken.update(chain.flags)
            heirs[_index(rewrite, chain)] = tuple(chain.flags)
    _split_switched_sums(rewrite, {flag for flags in heirs.values() for flag in flags})
    stand_in(module, heirs)
    apply_and_tidy(rewrite)


def _is_implication(clause: Statement) -> bool:
    literals: Literals = clause.args.literals
    return len(clause.inputs) == 2 and len(literals.positive) == 1 and len(literals.negative) == 1


def _chains(implications: list[Statement]) -> Iterator[Chain]:
    """The implications of one chain follow each other in the model. That parts them from those between two chains."""
    rising, falling = Chain([], True, []), Chain([], False, [])
    for clause in implications:
        consequence, cause = clause.inputs
        if not rising.flags or rising.flags[-1] is not cause:
            yield rising
            rising = Chain([cause], True, [])
        if not falling.flags or falling.flags[-1] is not consequence:
            yield falling
            falling = Chain([consequence], False, [])
        for chain, flag in ((rising, consequence), (falling, cause)):
            chain.flags.append(flag)
            chain.clauses.append(clause)
    yield from (rising, falling)


def _index(rewrite: Rewrite, chain: Chain) -> Var:
    """The integer counts the Booleans before the turn."""
    module, rewrite.line = rewrite.module, chain.clauses[0].line
    turn = module.fresh("turn", Type.INT, Domain.between(0, len(chain.flags)))
    for place, flag in enumerate(chain.flags):
        rewrite.state(flag, LE, Sum((1,), (turn,), -place) if chain.rises else Sum((-1,), (turn,), place + 1))
    rewrite.remove(chain.clauses)
    starts = [module.start.pop(flag, None) for flag in chain.flags]
    if None not in starts:
        module.start[turn] = starts.count(int(not chain.rises))
    return turn


def _split_switched_sums(rewrite: Rewrite, switches: set[Var]) -> None:
    """`load <= capacity * used` says that each item implies `used`. Then `bin[i] <= turn` can be seen in that."""
    module = rewrite.module
    for inequality in module.uses_of_any(switches):
        form: Sum | None = inequality.args.form if inequality.op is LE and inequality.must_hold else None
        negative = [(c, var) for c, var in form.items() if c < 0] if form and not form.constant else []
        if form and len(negative) == 1 and negative[0][1] in switches and inequality.role is Role.SOFT:
            (weight, switch), rewrite.line = negative[0], inequality.line
            load = form.without(switch)
            if items := _items_of(module, load):
                rewrite.replace(inequality, inequality.rewritten(LE, (load.shifted(weight),)))
                for item in items:
                    rewrite.require(CLAUSE, Literals((switch,), (item,)))


def _items_of(module: Module, load: Sum) -> Vars:
    """The tests whose weights make up the load, which may have a variable of its own. Empty if it is no such sum."""
    tests = meanings_of(module).of
    for equation in module.uses(load.variables[0]) if len(load.variables) == 1 else ():
        if equation.op is EQ and equation.must_hold and abs(equation.args.form.coefficient_of(load.variables[0])) == 1:
            load = solved(equation.args.form, load.variables[0])
            break
    is_weighted = not load.constant and all([weight > 0 and var in tests for weight, var in load.items()])
    return load.variables if is_weighted and len(load.variables) > 1 else ()
