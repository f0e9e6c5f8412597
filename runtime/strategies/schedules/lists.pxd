from fzncc.runtime.support.native cimport Flag, Int, Ints, Random
from fzncc.runtime.strategies.schedules.tasks cimport Tasks

cdef void copy(Ints target, Ints source, Int count) noexcept
cdef void reverse(Ints order, Int count) noexcept
cdef void sort_by(Ints order, Int count, Ints keys, Int tie_sign) noexcept
cdef Int position_of(Ints order, Int task) noexcept
cdef void move_in_list(Tasks tasks, Ints order, Int source, Int target, Flag is_backward, Ints scratch) noexcept
cdef void list_by_priority(Tasks tasks, Ints order, Ints priorities, Ints scratch) noexcept
cdef void find_remaining_work(Tasks tasks, Ints remaining) noexcept
