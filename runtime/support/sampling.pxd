# Random draws that several algorithms make.

from fzncc.runtime.support.native cimport Flag, IndexSet, Int, Random


cdef inline Flag one_in(Random random, Int count) noexcept:
    # True once in so many calls, on average.
    return random.below(count) == 0


cdef inline Int log_uniform(Random random, Int most) noexcept:
    # From 1 to `most`, which is positive. Every order of magnitude is about as likely.
    cdef Int bit_length = 0
    while most >> bit_length:
        bit_length += 1
    return random.between(1, most >> random.below(bit_length))


cdef inline Int any_member(Random random, IndexSet members) noexcept:
    # Of a set that is not empty.
    return members.items[random.below(members.size)]


cdef inline Int sampled_member(Random random, IndexSet members, Int nth, Int sample_size) noexcept:
    # For a loop over `min(members.size, sample_size)` members: each in turn if they are so few, else random ones.
    return members.items[nth] if members.size <= sample_size else any_member(random, members)
