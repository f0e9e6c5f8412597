"""Passes that recognise tasks, precedences and resources, and their helpers."""
