"""What can go wrong besides the input."""


class InternalError(Exception):
    """A fault in fzncc itself, such as a solution that fails the final check."""

    details = ""
    """The traceback, if the fault was in a worker."""


class ResourceError(Exception):
    """Something that the run needs is missing or was lost: MiniZinc, a cluster, memory, or every worker."""
