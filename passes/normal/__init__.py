"""Passes that bring the many ways to say a thing into one, so that each recogniser needs to know only that one."""
