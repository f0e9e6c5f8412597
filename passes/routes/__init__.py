"""Passes that recognise tours and vehicle routes, and their helpers."""
