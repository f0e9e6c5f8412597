"""Decides which strategy searches when, and keeps the best solution."""
