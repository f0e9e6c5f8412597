from fzncc.runtime.neighbourhoods.neighbourhood cimport Neighbourhood
from fzncc.runtime.portfolio.walk cimport Walk
from fzncc.runtime.support.native cimport Flag, Int
from fzncc.runtime.support.ranges cimport Ranges, contains


cdef inline Flag is_in_domain(Walk walk, Int decision, Int value) noexcept:
    # For a value within the decision's bounds, so a domain that is one range needs no search.
    cdef Ranges domain = (<Neighbourhood>walk.owner(decision)).domain(decision)
    return domain.length == 2 or contains(domain, value)
