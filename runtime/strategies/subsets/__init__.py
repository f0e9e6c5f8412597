"""Specialists that choose a subset: sites to open, or items that do not exclude each other."""
