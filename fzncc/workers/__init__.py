"""Runs searches side by side, in forked processes or on a cluster."""
