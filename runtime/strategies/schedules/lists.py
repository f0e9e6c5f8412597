"""Activity lists: orders of all tasks, in which each comes after its *leaders*, the tasks that must precede it."""

import cython
from cython.cimports.fzncc.runtime.strategies.schedules.tasks import Tasks
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints
from cython.cimports.libc.string import memcpy, memset

SHORT_LIST = cython.declare(Int, 128)  # tasks; up to about so many, a plain insertion sort is the fastest


def copy(target: Ints, source: Ints, count: Int) -> None:
    memcpy(target, source, count * cython.sizeof(Int))


def reverse(order: Ints, count: Int) -> None:
    for i in range(count // 2):
        order[i], order[count - 1 - i] = order[count - 1 - i], order[i]


def sort_by(order: Ints, count: Int, keys: Ints, tie_sign: Int) -> None:
    """Shell's sort, as the lists are mostly in order already. Ties go by the task's number, times the sign."""
    stride: Int = 1
    while stride < count // SHORT_LIST:
        stride = 4 * stride + 1
    while stride:
        for i in range(stride, count):
            task, place = order[i], i
            while place >= stride and sorts_before(task, order[place - stride], keys, tie_sign):
                order[place] = order[place - stride]
                place -= stride
            order[place] = task
        stride //= 4


@cython.cfunc
@cython.inline
def sorts_before(task: Int, other: Int, keys: Ints, tie_sign: Int) -> Flag:
    wins_a_tie: Flag = tie_sign * (other - task) > 0
    return keys[task] < keys[other] + wins_a_tie


def position_of(order: Ints, task: Int) -> Int:
    position: Int = 0
    while order[position] != task:
        position += 1
    return position


def move_in_list(tasks: Tasks, order: Ints, source: Int, target: Int, is_backward: Flag, scratch: Ints) -> None:
    """Move a task to another position. Those that it may not pass go with it. `scratch` has two places for each task.

    If `a` must precede `c`, moving `a` to the end of `a b c d` gives `b d a c`.
    """
    step: Int = 1 if target > source else -1
    towards_followers: Flag = (step > 0) != is_backward
    impassable = tasks.followers if towards_followers else tasks.leaders
    must_go_along, carried = scratch, scratch + tasks.count
    memset(must_go_along, 0, tasks.count * cython.sizeof(Int))
    must_go_along[order[source]] = True
    count: Int = 0
    position = source
    while position != target + step:
        task = order[position]
        if must_go_along[task]:
            carried[count] = task
            count += 1
            for i in range(impassable.first[task], impassable.first[task + 1]):
                must_go_along[impassable.items[i]] = True
        else:
            order[position - step * count] = task
        position += step
    for i in range(count):
        order[target - step * i] = carried[count - 1 - i]


def list_by_priority(tasks: Tasks, order: Ints, priorities: Ints, scratch: Ints) -> None:
    """List the tasks by falling priority. A task takes on that of a more urgent follower, and so stays before it."""
    for task in range(tasks.count - 1, -1, -1):
        order[task], scratch[task] = task, -priorities[task]
        for i in range(tasks.followers.first[task], tasks.followers.first[task + 1]):
            scratch[task] = min(scratch[task], scratch[tasks.followers.items[i]])
    sort_by(order, tasks.count, scratch, 1)


def find_remaining_work(tasks: Tasks, remaining: Ints) -> None:
    """The longest chain of precedences from each task's start to the makespan. Those that close a cycle are ignored."""
    values = tasks.values
    for task in range(tasks.count - 1, -1, -1):
        remaining[task] = tasks.tails[task]
        for i in range(tasks.precedences_out.first[task], tasks.precedences_out.first[task + 1]):
            precedence = tasks.precedences_out.items[i]
            successor = tasks.after[precedence]
            if task < successor < tasks.count and values[tasks.binding[precedence]]:
                remaining[task] = max(remaining[task], values[tasks.lags[precedence]] + remaining[successor])
