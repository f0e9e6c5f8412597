"""Reading a schedule out of a module: its tasks, what orders them, and what they compete for."""
