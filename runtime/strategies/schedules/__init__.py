"""The searches for a schedule. They work on orders of tasks, and hand the start times to the walk."""
