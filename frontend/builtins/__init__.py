"""Every predicate that the reader accepts, and what it is lowered to. Importing this package fills the registry."""

from fzncc.frontend.builtins import access, booleans, counting, declared, floats, integers, scheduling, sequences, sets

__all__ = ["access", "booleans", "counting", "declared", "floats", "integers", "scheduling", "sequences", "sets"]
