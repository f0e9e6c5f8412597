"""Passes that find global constraints in their decompositions."""
