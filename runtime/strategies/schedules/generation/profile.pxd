# A resource profile: what is left of some resources over time, as steps. Its size follows the number of tasks, not the
# horizon. A capacity of 5, of which a task takes 2 from time 3 to 7, has the steps (-far, 5), (3, 3), (7, 5).

from libc.string cimport memmove

from fzncc.runtime.support.native cimport Int, Ints

cdef struct Step:
    Int time  # it lasts from here until the next step
    Int free  # one lane for each resource, under its guard bit; see `lanes.py`

cdef struct Profile:
    Step* steps  # the first begins before, and the last after, every task; neighbours differ
    Int size
    Int guards
    Int work  # steps looked at, for which the engine has not been charged yet


cdef inline void reset(Profile* profile, Int capacities, Int far) noexcept:
    profile.steps[0].time = -far
    profile.steps[0].free = capacities | profile.guards
    profile.steps[1].time = 4 * far
    profile.steps[1].free = -1
    profile.size = 2


cdef inline Step* step_at(Profile* profile, Int time) noexcept:
    # By binary search.
    cdef Step* step = profile.steps
    cdef Int half, count = profile.size
    while count > 1:
        half = count >> 1
        step += half if step[half].time <= time else 0
        count -= half
    return step


cdef inline Step* earliest_fit(Profile* profile, Ints time, Int duration, Int until, Int demand) noexcept:
    # Raise the time to the first from which the demand fits for the duration, and also up to `until`.
    # Returns the step that it is in.
    cdef Step* first = step_at(profile, time[0])
    cdef Step* found = first
    cdef Step* step = first
    cdef Step* all_free = profile.steps + profile.size - 2  # the step after the last task
    cdef Int guards = profile.guards, end = time[0] + duration
    cdef bint is_short
    while step < all_free and step.time < max(end, until):
        is_short = (step.free - demand) & guards != guards
        step += 1
        found = step if is_short else found
        end = step.time + duration if is_short else end
    profile.work += step - first
    time[0] = end - duration
    return found


cdef inline Step* split(Profile* profile, Step* step, Int time) noexcept:
    # Have a step begin at a time that is within the given one, and return it.
    if step.time == time:
        return step
    memmove(step + 1, step, (profile.steps + profile.size - step) * sizeof(Step))
    profile.size += 1
    step[1].time = time
    return step + 1


cdef inline void merge(Profile* profile, Step* step) noexcept:
    # Join a step to the one before it, if they are alike.
    if step.free == step[-1].free:
        profile.size -= 1
        memmove(step, step + 1, (profile.steps + profile.size - step) * sizeof(Step))


cdef inline void take(Profile* profile, Step* step, Int time, Int duration, Int demand) noexcept:
    # `step` is the one that the time is in. A negative demand gives back what was taken.
    cdef Step* first = split(profile, step, time)
    cdef Step* end
    step = first
    while step[1].time < time + duration:
        step.free -= demand
        step += 1
    end = step + 1 if step[1].time == time + duration else split(profile, step, time + duration)
    step.free -= demand
    merge(profile, end)
    merge(profile, first)
