"""Reads FlatZinc and lowers it to IR."""
