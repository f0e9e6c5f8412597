"""The passes, one to a file, and their pipeline."""
