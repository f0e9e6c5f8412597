"""Passes that leave the same model, smaller and in normal form."""
