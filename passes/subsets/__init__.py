"""Recognises the choice of a subset, and the division of a graph into colours."""
