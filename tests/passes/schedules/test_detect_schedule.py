"""Schedules are recognised however they are written, and what only looks like one is not."""

import pytest
from support.commands import needs
from support.flattening import flatten
from support.schedules import JOBS, MACHINES, STEPS, compiled, flatzinc, schedule_in

from fzncc.ir.errors import InputError
from fzncc.ir.ops.schedules import ORIGIN, SCHEDULE
from fzncc.ir.parser import parse_module
from fzncc.ir.printer import print_module

pytestmark = needs("minizinc")
TASKS = JOBS * STEPS


def schedule_of(name):
    return schedule_in(compiled(flatzinc(name)))


def schedule_for(constraints):
    head = 'include "globals.mzn"; array [1..3] of var 0..30: s; array [1..3] of var 0..30: t; var bool: b;'
    return schedule_in(compiled(flatten(f"{head} constraint {constraints}; solve minimize sum(s) + sum(t);")))


def loads(schedule):
    """Each resource's durations."""
    uses = list(zip(schedule.resources, schedule.durations, strict=True))
    return sorted(sorted(d for r, d in uses if r == resource) for resource in range(len(schedule.capacities)))


@pytest.mark.parametrize("name", ["job_global", "job_pairs", "job_ends", "job_switches", "job_big_m"])
def test_every_way_to_write_a_job_shop_gives_the_same_machines(name):
    schedule = schedule_of(name)
    assert loads(schedule) == [[2, 3, 4, 6], [2, 5, 6, 8], [3, 4, 5, 7]]
    assert (len(schedule.starts), len(schedule.before)) == (TASKS, JOBS * (STEPS - 1))
    assert schedule.capacities == (1,) * MACHINES
    assert schedule.only_makespan and not (schedule.firsts or schedule.setups or schedule.choices)
    assert all(before < after for before, after in zip(schedule.before, schedule.after, strict=True))


@pytest.mark.parametrize(
    "name", ["cumulative", "pairs", "boxes", "booleans", "optional", "by_hand", "from_one", "setups"]
)
def test_a_flexible_shop_has_one_task_for_each_step_and_one_use_for_each_option(name):
    schedule = schedule_of(f"flexible_{name}")
    assert (len(schedule.starts), len(schedule.users), schedule.capacities) == (TASKS, 25, (1,) * MACHINES)
    assert len(set(schedule.choosers)) == 9
    assert schedule.only_makespan and not schedule.firsts


def test_options_that_are_ordered_directly_are_tasks_of_their_own():
    schedule = schedule_of("flexible_weak")
    assert len(schedule.starts) == len(schedule.users) == 25
    assert schedule.only_makespan and not all(isinstance(binding, int) for binding in schedule.binding)


@pytest.mark.parametrize("name", ["open_global", "open_pairs"])
def test_the_jobs_of_an_open_shop_are_machines_too(name):
    schedule = schedule_of(name)
    assert (len(schedule.capacities), len(schedule.users), schedule.before) == (JOBS + MACHINES, 2 * TASKS, ())


def test_what_a_lag_has_beyond_the_duration_is_setup_time():
    schedule = schedule_of("job_setups")
    assert len(schedule.setups) == MACHINES * JOBS * JOBS and max(schedule.setups) > 0
    assert not schedule.firsts


def test_steps_that_may_not_wait_are_one_task():
    schedule = schedule_of("job_no_wait")
    assert (len(schedule.starts), len(schedule.users)) == (JOBS, TASKS)
    assert any(schedule.offsets)


def test_a_step_that_keeps_its_machine_until_the_next_begins_holds_it():
    schedule = schedule_of("job_blocking")
    arcs = set(zip(schedule.before, schedule.after, schedule.lags, strict=True))
    holds = zip(schedule.held, schedule.releasers, strict=True)
    assert len(schedule.held) == JOBS * (STEPS - 1)
    assert all((schedule.users[use], releaser, schedule.durations[use]) in arcs for use, releaser in holds)


def test_a_maximal_lag_is_a_precedence_backwards():
    schedule = schedule_of("job_maximal_lags")
    arcs = list(zip(schedule.before, schedule.after, schedule.lags, strict=True))
    assert sum(lag < 0 for _, _, lag in arcs) == JOBS * (STEPS - 1)
    assert all((before < after) == (lag > 0) for before, after, lag in arcs)


@pytest.mark.parametrize(
    ("name", "resources", "choices"),
    [("plain", 2, 0), ("sink", 2, 0), ("modes", 1, TASKS), ("holiday", 1, 0)],
)
def test_projects(name, resources, choices):
    schedule = schedule_of(f"project_{name}")
    assert (len(schedule.capacities), len(schedule.choices), schedule.only_makespan) == (resources, choices, 1)
    assert (ORIGIN in schedule.users) == (name == "holiday")


@pytest.mark.parametrize("name", ["job_tardiness", "job_just_in_time", "job_selection", "project_investment"])
def test_other_objectives_are_not_taken_for_a_makespan(name):
    schedule = schedule_of(name)
    assert len(schedule.starts) == TASKS
    assert not (schedule.finishers or schedule.only_makespan)


@pytest.mark.parametrize(
    "constraints",
    [
        "s[1] + 2 <= s[2] /\\ s[2] + 3 <= s[3]",
        "s[1] + 2 <= s[2] \\/ s[3] + 3 <= s[1]",
        "2 * s[1] + 2 <= s[2] \\/ s[2] + 3 <= 2 * s[1]",
        "s[1] + 2 <= s[2] \\/ s[2] + 3 <= s[1] \\/ t[1] + 2 <= t[2] \\/ t[2] + 3 <= t[1]",
        "s[1] + 2 <= s[2] \\/ s[2] + 3 <= s[1] \\/ s[1] * s[2] = 12",
        "b <-> disjunctive(s, [2, 3, 4])",
        "diffn(s, t, [2, 3, 4], [3, 2, 2])",
        "alldifferent(s)",
    ],
)
def test_near_misses(constraints):
    assert schedule_for(constraints) is None


def test_a_pair_that_a_resource_implies_is_left_out():
    schedule = schedule_for("cumulative(s, [2, 3, 4], [3, 3, 1], 5) /\\ (s[1] + 2 <= s[2] \\/ s[2] + 3 <= s[1])")
    assert (schedule.capacities, schedule.firsts) == ((5,), ())


def test_a_break_that_a_task_must_avoid_is_a_pair_with_the_origin():
    schedule = schedule_for("disjunctive(s, [2, 3, 4]) /\\ (b -> s[1] + 2 <= 10 \\/ s[1] >= 15) /\\ (b \\/ t[1] = 9)")
    assert len(schedule.firsts) == 1 and ORIGIN in schedule.firsts + schedule.seconds


def test_the_structure_survives_its_text_and_is_checked_when_read():
    module = compiled(flatzinc("flexible_setups"))
    text = print_module(module)
    assert print_module(parse_module(text)) == text
    schedule = schedule_in(module)
    for damage, cause in [
        ({"lags": schedule.lags[1:]}, "lengths differ"),
        ({"users": (TASKS, *schedule.users[1:])}, "task that does not exist"),
        ({"resources": schedule.resources[::-1]}, "ascending"),
        ({"setups": schedule.setups[1:]}, "cut short"),
    ]:
        damaged = tuple(schedule._replace(**damage))
        module.statements = [s.rewritten(s.op, damaged) if s.op is SCHEDULE else s for s in module.statements]
        with pytest.raises(InputError, match=cause):
            parse_module(print_module(module))
