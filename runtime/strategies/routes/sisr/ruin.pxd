from fzncc.runtime.strategies.routes.sisr.fleet cimport Fleet
from fzncc.runtime.support.native cimport Int, Random

cdef void remove_strings(Fleet fleet, Random random, Int mean_removed) noexcept
