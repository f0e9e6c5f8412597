"""Describes the model's tasks, precedences and resources in a `schedule` structure, for the strategies made for it.

It constrains nothing and removes nothing. What it cannot read stays the business of the general search.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from fzncc.ir.module import Goal, Module
from fzncc.ir.ops.schedules import NO_SETUPS, ORIGIN, SCHEDULE, Schedule
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Ints, Sum, Term, Terms, Var
from fzncc.passes.analysis.forms import form_of
from fzncc.passes.schedules.amounts import Amounts
from fzncc.passes.schedules.machines import Conflicts
from fzncc.passes.schedules.orderings import Orderings, Pair, Precedence
from fzncc.passes.schedules.resources import Resource, Use, resource_constraints, resources_of
from fzncc.passes.schedules.sequence import chained, in_order
from fzncc.passes.schedules.tasks import count_possible_pairs, find_tasks
from fzncc.passes.schedules.timeline import Presence, Task, Timeline

WIDEST_CHOICE = 100  # variables to visit in search of the decisions behind a task's amounts


def run(module: Module) -> None:
    stated = resource_constraints(module)
    if not stated and not count_possible_pairs(module):
        return
    timeline = find_tasks(module)
    if len(timeline.tasks) < 2:
        return
    orderings = Orderings(module, timeline)
    precedences = list(dict.fromkeys(orderings.precedences))
    firm = sorted((p for p in precedences if not p.binding), key=lambda p: p.lag.bounds())
    lags = {(p.before, p.after): p.lag for p in firm}
    resources = [found for statement in stated for found in resources_of(statement, timeline, lags)]
    holds = [(use.release[0], use.task) for resource in resources for use in resource.uses if use.release and use.task]
    order = in_order(list(timeline.tasks), precedences, holds)
    conflicts = Conflicts(_not_implied(orderings.pairs, resources), timeline, chained(order, precedences))
    machines = list(conflicts.machines())
    if len(machines) > len(order):  # a machine of two is worth its upkeep only among few
        machines = [machine for machine in machines if len(machine.resource.uses) > 2]
    resources += [machine.resource for machine in machines]
    pairs = conflicts.split(machines)[1]
    if resources or pairs:
        schedule = _tabulate(module, timeline, order, precedences, resources, pairs)
        module.statements.append(Statement(SCHEDULE, schedule, role=Role.STRUCTURE))


def _not_implied(pairs: list[Pair], resources: list[Resource]) -> list[Pair]:
    """Models often state again that two tasks which overload a resource together cannot overlap."""
    uses: dict[tuple[Task, Sum], dict[int, Any]] = defaultdict(dict)
    for number, resource in enumerate(resources):
        for use in resource.uses:
            if isinstance(use.usage, int) and isinstance(resource.capacity, int) and use.offset == form_of(0):
                uses[use.task, use.duration][number] = use.usage

    def is_implied(pair: Pair) -> bool:
        first, second = uses.get((pair.first, pair.lead), {}), uses.get((pair.second, pair.trail), {})
        return any(usage + second.get(number, 0) > resources[number].capacity for number, usage in first.items())

    return [pair for pair in pairs if not is_implied(pair)]


def _makespan(module: Module, timeline: Timeline) -> tuple[list[tuple[Task, Sum]], bool]:
    """The ends whose latest is all that the objective has of the starts, and whether it has nothing else."""
    objective = timeline.expand(form_of(module.objective).scaled(-1 if module.goal is Goal.MAXIMIZE else 1))
    timed = [(coefficient, var) for coefficient, var in objective.items() if var in timeline.timed]
    if module.goal is Goal.SATISFY or len(timed) != 1:
        return [], False
    weight, var = timed[0]
    ends = []
    for peak, _ in timeline.peaks(form_of(var).scaled(1 if weight > 0 else -1)):
        end = timeline.difference(peak)
        if end is None or end.minus:
            return [], False
        ends.append((end.plus, end.rest))
    return ends, len(objective.variables) == 1 and abs(weight) == 1


def _tabulate(
    module: Module,
    timeline: Timeline,
    order: list[Var],
    precedences: list[Precedence],
    resources: list[Resource],
    pairs: list[Pair],
) -> Schedule:
    amounts = Amounts(module)
    numbers: dict[Task, int] = {None: ORIGIN} | {task: number for number, task in enumerate(order)}

    def tasks(column: Iterable[Task]) -> Ints:
        return tuple([numbers[task] for task in column])

    def terms(column: Iterable[Sum | Presence | Term]) -> Terms:
        return tuple([amounts.of(amount) for amount in column])

    uses = [use for resource in resources for use in resource.uses]
    releases = {number: use.release for number, use in enumerate(uses) if use.release}
    ends, only_makespan = _makespan(module, timeline)
    choices = _choices(timeline, uses, precedences, pairs)
    setup_places, setups = [], list[int]()
    for resource in resources:
        setup_places.append(len(setups) if resource.setups else NO_SETUPS)
        setups += resource.setups or []
    return Schedule(
        starts=tuple(order),
        before=tasks(precedence.before for precedence in precedences),
        after=tasks(precedence.after for precedence in precedences),
        lags=terms(precedence.lag for precedence in precedences),
        binding=terms(precedence.binding for precedence in precedences),
        capacities=tuple(resource.capacity for resource in resources),
        setup_places=tuple(setup_places),
        setups=tuple(setups),
        resources=tuple(number for number, resource in enumerate(resources) for _ in resource.uses),
        users=tasks(use.task for use in uses),
        offsets=terms(use.offset for use in uses),
        durations=terms(use.duration for use in uses),
        usages=terms(use.usage for use in uses),
        held=tuple(releases),
        releasers=tasks(task for task, _ in releases.values()),
        overruns=terms(overrun for _, overrun in releases.values()),
        firsts=tasks(pair.first for pair in pairs),
        seconds=tasks(pair.second for pair in pairs),
        leads=terms(pair.lead for pair in pairs),
        trails=terms(pair.trail for pair in pairs),
        apart=terms(pair.apart for pair in pairs),
        finishers=tasks(task for task, _ in ends),
        tails=terms(tail for _, tail in ends),
        only_makespan=int(only_makespan),
        choosers=tasks(task for task, _ in choices),
        choices=tuple(decision for _, decision in choices),
    )


def _choices(
    timeline: Timeline, uses: list[Use], precedences: list[Precedence], pairs: list[Pair]
) -> list[tuple[Task, Var]]:
    read: dict[Task, list[Var]] = defaultdict(list)
    for use in uses:
        read[use.task] += _variables((use.usage, use.duration, use.offset))
    for precedence in precedences:
        read[precedence.before or precedence.after] += _variables((precedence.lag, precedence.binding))
    for pair in pairs:
        read[pair.first] += _variables((pair.lead, pair.apart))
        read[pair.second] += _variables((pair.trail, pair.apart))
    read.pop(None, None)
    return [(task, var) for task, under in read.items() for var in timeline.decisions_under(under, WIDEST_CHOICE)]


def _variables(amounts: Iterable[Any]) -> list[Var]:
    found: list[Var] = []
    for amount in amounts:
        if isinstance(amount, Sum):
            found += amount.variables
        elif isinstance(amount, tuple):
            found += [condition.var for condition in amount]
        elif isinstance(amount, Var):
            found.append(amount)
    return found
