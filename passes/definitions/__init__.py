"""Passes that decide which variables are computed from others, and which are searched."""
