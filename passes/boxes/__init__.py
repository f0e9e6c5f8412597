"""Recognises boxes that must not overlap."""
