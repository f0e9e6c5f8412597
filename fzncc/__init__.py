"""An optimising compiler from FlatZinc to constraint-based local search.

The names in `__all__` are the public API. Every module beneath this one may change without notice.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fzncc.api import (
        InputError,
        InternalError,
        Problem,
        ResourceError,
        Result,
        Solution,
        Verdict,
        compile_file,
        compile_text,
    )

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "InternalError",
    "Problem",
    "ResourceError",
    "Result",
    "Solution",
    "Verdict",
    "compile_file",
    "compile_text",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """The API is loaded on first use, since every import of a module beneath passes through here."""
        if name not in __all__:
            raise AttributeError(f"module 'fzncc' has no attribute {name!r}")
        from fzncc import api

        return getattr(api, name)
