# A module of the compiler is compiled if it has a `.pxd`. With this line in it, its annotations become C types:
#
#     from fzncc.ir.compiled cimport *
#
# Cython then refuses a subclass where `dict`, `list`, `set` or `tuple` is annotated, so write `Mapping` or `Sequence`
# for those. What is annotated `int` or `bool` is converted to that. The items of a `list[Statement]` are typed too.
# A function that a `.pxd` declares names its containers by an alias, such as `Vars`.

from fzncc.ir.domain cimport Domain
from fzncc.ir.statement cimport Statement, has_any
from fzncc.ir.terms cimport Literals, Sum, Var, are_distinct_variables, bounds_of, domain_of, sum_of
