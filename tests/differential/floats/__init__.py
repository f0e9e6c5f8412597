"""Random float models against exact fractions."""
