"""Lists of tasks: making, sorting and changing them, so that a task's leaders stay before it."""

import cython
from cython.cimports.fzncc.runtime.strategies.schedules.tasks import Tasks
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints
from cython.cimports.libc.string import memcpy, memset


def copy(target: Ints, source: Ints, count: Int) -> None:
    memcpy(target, source, count * cython.sizeof(Int))


def reverse(order: Ints, count: Int) -> None:
    for i in range(count // 2):
        order[i], order[count - 1 - i] = order[count - 1 - i], order[i]


def sort_by(order: Ints, count: Int, keys: Ints, tie_sign: Int) -> None:
    """Shell's sort, as the lists are mostly in order already. Ties go by the task's number, times the sign."""
    stride: Int = 1
    while stride < count // 128:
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
    return keys[task] < keys[other] + (tie_sign * (other - task) > 0)


def position_of(order: Ints, task: Int) -> Int:
    position: Int = 0
    while order[position] != task:
        position += 1
    return position


def move_in_list(tasks: Tasks, order: Ints, source: Int, target: Int, mirrored: Flag, scratch: Ints) -> None:
    """Move a task to another position. Those that it may not pass go with it. `scratch` has two places a task."""
    step: Int = 1 if target > source else -1
    towards_followers: Flag = (step > 0) != mirrored
    first = tasks.first_follower if towards_followers else tasks.first_leader
    neighbours = tasks.followers if towards_followers else tasks.leaders
    tied, carried = scratch, scratch + tasks.count
    memset(tied, 0, tasks.count * cython.sizeof(Int))
    tied[order[source]] = True
    count: Int = 0
    position = source
    while position != target + step:
        task = order[position]
        if tied[task]:
            carried[count] = task
            count += 1
            for i in range(first[task], first[task + 1]):
                tied[neighbours[i]] = True
        else:
            order[position - step * count] = task
        position += step
    for i in range(count):
        order[target - step * i] = carried[count - 1 - i]


def dispatch(tasks: Tasks, order: Ints, priorities: Ints, scratch: Ints) -> None:
    """List the tasks by falling priority. A task takes on that of any follower which is more urgent."""
    for task in range(tasks.count - 1, -1, -1):
        order[task], scratch[task] = task, -priorities[task]
        for i in range(tasks.first_follower[task], tasks.first_follower[task + 1]):
            scratch[task] = min(scratch[task], scratch[tasks.followers[i]])
    sort_by(order, tasks.count, scratch, 1)


def find_remaining_work(tasks: Tasks, remaining: Ints) -> None:
    """The longest chain of precedences from each task's start to the makespan, cycles apart."""
    values = tasks.values
    for task in range(tasks.count - 1, -1, -1):
        remaining[task] = tasks.tails[task]
        for i in range(tasks.arcs_out.first[task], tasks.arcs_out.first[task + 1]):
            arc = tasks.arcs_out.items[i]
            if task < tasks.after[arc] < tasks.count and values[tasks.binding[arc]]:
                remaining[task] = max(remaining[task], values[tasks.lags[arc]] + remaining[tasks.after[arc]])
