"""The module's constraints as the runtime's exact search takes them."""

from fzncc.backend.exact.lower import lower_exact

__all__ = ["lower_exact"]
