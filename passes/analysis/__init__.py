"""Facts that passes ask for. Nothing here changes a module."""
