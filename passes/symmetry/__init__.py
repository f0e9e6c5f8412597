"""Constraints that only choose among the renamings of interchangeable values."""
