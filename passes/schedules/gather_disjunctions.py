"""Replaces the pairs `a before b \\/ b before a` of a large machine by one `disjunctive`.

The pairs grow with the square of the machine, and each costs time in every later pass and every move of a task.
"""

from math import comb

from fzncc.ir.module import Module
from fzncc.ir.ops.packing import DISJUNCTIVE
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum
from fzncc.passes.schedules.amounts import Amounts
from fzncc.passes.schedules.machines import Conflicts, Machine
from fzncc.passes.schedules.orderings import Orderings
from fzncc.passes.schedules.tasks import count_possible_pairs, find_tasks

FEWEST_TASKS = 8


def run(module: Module) -> None:
    if count_possible_pairs(module) < comb(FEWEST_TASKS, 2):
        return
    timeline = find_tasks(module)
    pairs = [pair for pair in Orderings(module, timeline).pairs if pair.source]
    conflicts = Conflicts(pairs, timeline, lambda one, other: False)
    machines = [machine for machine in conflicts.machines() if _pays(machine)]
    if not machines:
        return
    sources = [pair.source for pair in conflicts.split(machines)[0] if pair.source]
    replaced = set(sources)
    lines = {pair.first: pair.source.line for pair in pairs if pair.source}
    module.statements = [statement for statement in module.statements if statement not in replaced]
    amounts = Amounts(module)
    for machine in machines:
        uses = machine.resource.uses
        starts = tuple(
            [amounts.of(Sum.of([(1, use.task or 0), *use.offset.items()], use.offset.constant)) for use in uses]
        )
        durations = tuple([amounts.of(use.duration) for use in uses])
        present = tuple([amounts.of(use.usage) for use in uses])
        module.statements.append(
            Statement(DISJUNCTIVE, (starts, durations, present, 1), line=lines.get(uses[0].task, 0))
        )


def _pays(machine: Machine) -> bool:
    """A part of a machine is left alone, so that `detect-schedule` can still find the whole."""
    uses = machine.resource.uses
    is_plain = machine.resource.setups is None and all(use.duration.bounds()[0] >= 0 for use in uses)
    return machine.is_whole and is_plain and len(uses) >= FEWEST_TASKS
