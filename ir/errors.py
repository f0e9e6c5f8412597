"""What can go wrong with an input."""


class InputError(Exception):
    """An input that cannot be solved as given. The message names the cause."""

    def __init__(self, cause: str, line: int = 0, file: str = "") -> None:
        super().__init__(cause)
        self.cause, self.line, self.file = cause, line, file

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file or ("line" if self.line else ""), self.line) if part)
        return f"{place}: {self.cause}" if place else self.cause


class Contradiction(Exception):
    """The constraints have no solution. The message says which one showed it."""
