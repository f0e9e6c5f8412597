"""The index answers as a scan of the statements would, whatever a pass did to them in between."""

import random

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.linear import EQ, LE, NE
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Type, Var
from fzncc.ir.work_list import WorkList

VARIABLES = [Var(name, Type.INT, Domain.between(0, 9)) for name in "abcde"]


def random_statement(chance):
    return Statement(chance.choice([EQ, LE, NE]), (Sum((1, -1), tuple(chance.sample(VARIABLES, 2))),))


def edit(module, pool, chance):
    absent = [statement for statement in pool if statement not in module.statements]
    if absent and chance.random() < 0.5:
        module.statements.append(chance.choice(absent))
    else:
        module.statements = chance.sample(pool, chance.randrange(len(pool)))


def test_modules_that_share_statements_find_their_own_after_any_edits():
    chance = random.Random(1)
    pool = [random_statement(chance) for _ in range(12)]
    modules = [Module(), Module()]
    for _ in range(1000):
        module = modules[chance.random() < 0.1]
        for _ in range(chance.randrange(3)):
            edit(module, pool, chance)
        x, y = chance.sample(VARIABLES, 2)
        assert module.with_op(LE, EQ) == [s for s in module.statements if s.op is not NE]
        assert module.uses(x) == [s for s in module.statements if x in s.variables]
        assert module.uses_of_any([x, y]) == [s for s in module.statements if {x, y} & set(s.variables)]


def test_a_statement_waits_in_a_work_list_once_and_may_come_back():
    first, second = (random_statement(random.Random(seed)) for seed in (1, 2))
    work = WorkList([first, second, first])
    assert work.pop() is first
    work.extend([second, first])
    assert [work.pop(), work.pop()] == [second, first]
    assert not work
