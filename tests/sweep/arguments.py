"""What some globals need of their arguments, beyond the types. All other arguments follow from their types alone.

Every array has three cells on each axis, so a graph has three nodes and three edges.
"""

import re
from enum import Enum, auto


class Values(Enum):
    POSITIONS = auto()  # indices of the arrays, whatever the domains of the other variables
    NOT_NEGATIVE = auto()
    BINARY = auto()


GRAPHS = "(bounded_)?d?path|d?connected|dag|d?reachable|d?steiner|d?tree|subgraph|(d_)?weighted_spanning_tree"
DIAGRAMS = "(cost_)?mdd|mdd_nondet"

COUNTING_FROM_ONE = re.compile(f"{GRAPHS}|{DIAGRAMS}|(cost_)?regular.*|geost.*|arg_sort|var_sqr_sym")
"""Their arrays are not shifted."""

WRONG_WHEN_SHIFTED = re.compile(r"arg_val\w*\(.*var opt \$")
"""The standard decomposition numbers these optional values from 1, whatever their indices, so it is no reference."""

# The globals, the parameters' names in either version, and the argument or the kind of its values. The first row that
# matches applies. In an argument, {a}, {b} and {c} are three values of its type, and {indices} is the index set.
_RULES = [
    (".*", "N|E|Q|k", "3"),
    (DIAGRAMS, "level", "[1, 2, 3]"),
    (DIAGRAMS, "from", "[1, 2, 3]"),
    (DIAGRAMS, "to", "[2, 3, 0]"),
    (DIAGRAMS, "label", "[{{{a}, {c}}}, {a}..{b}, {b}..{c}]"),
    (GRAPHS, "from", "[{a}, {b}, {a}]"),
    (GRAPHS, "to", "[{b}, {c}, {c}]"),
    ("cost_regular", "c|cost", "[| 0, 1, 0 | 1, 0, 1 | 0, 0, 1 |]"),
    (".*regular.*", "d|q0|F", Values.POSITIONS),
    ("regular", "r|regexp", '"1* 2 (1|3)*"'),
    (".*", "w|weight|weights|cost|coefficients|cs|profit", "array1d({indices}, [1, 0, 2])"),
    ("knapsack", "p", "array1d({indices}, [1, 0, 2])"),
    (".*", "low", "1"),
    (".*", "up", "2"),
    ("sliding_.*", "seq|window_size", "2"),
    ("at_?least|at_?most|exactly|count_.*", "n|c", "1"),
    ("global_cardinality.*", "lbound|lower_bound", "array1d({indices}, [0, 1, 0])"),
    ("global_cardinality.*", "ubound|upper_bound", "array1d({indices}, [2, 2, 1])"),
    ("bin_packing", "c|capacity", "2"),
    ("bin_packing_capa", "c|capacity", "array1d({indices}, [2, 1, 3])"),
    ("cumulatives?", "d|duration|r|resource", Values.NOT_NEGATIVE),
    ("cumulatives", "m|machine", Values.POSITIONS),
    ("geost.*", "kind", Values.POSITIONS),
    ("geost.*", "rect_size", "array2d({indices}, {indices}, [1, 1, 1, 2, 1, 1, 1, 2, 1])"),
    ("geost.*", "rect_offset", "array2d({indices}, {indices}, [0, 0, 0, 0, 0, 0, 0, 0, 1])"),
    ("geost.*", "shape", "array1d({indices}, [{{{a}}}, {{{b}}}, {{{a}, {c}}}])"),
    ("geost_nonoverlap_k", "w1|w2", "array1d({indices}, [1, 2, 1])"),
    (".*orbitope", "a|xs", Values.BINARY),
    (".*orbitope", "_?kind", "2"),
    ("network_flow.*", "arcs?", "array2d({indices}, 1..2, [{a}, {b}, {b}, {c}, {a}, {c}])"),
    ("network_flow.*", "balance", "array1d({indices}, [2, 0, -2])"),
    ("range", "s|domain", Values.POSITIONS),
    ("int_set_channel", "y", Values.POSITIONS),
]

SPANNING_THEIR_BOUNDS = re.compile("inverse|bin_packing_load")
"""As functions, these give an array with a cell for each value between the bounds of their argument."""


def rule_for(signature, parameter):
    """The text of an argument, the kind of its values, or None."""
    if signature.is_function and SPANNING_THEIR_BOUNDS.fullmatch(signature.name) and parameter.name in ("f", "bin"):
        return Values.POSITIONS
    if parameter.name == "S" and "regular" in signature.name:
        return "{indices}" if parameter.type.is_set else "3"
    for names, parameters, rule in _RULES:
        fits = isinstance(rule, Values) or not parameter.type.is_var
        if fits and re.fullmatch(names, signature.name) and re.fullmatch(parameters, parameter.name):
            return rule
    return None
