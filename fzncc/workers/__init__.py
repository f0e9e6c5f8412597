"""Runs searches side by side, in processes on this machine or on a cluster."""
