"""Large neighbourhood search (LNS): keep most of a solution, and solve the rest exactly."""
