"""The searches for tours and vehicle routes."""
