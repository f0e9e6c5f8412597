"""Passes that make a module ready for the backend."""
