"""Says, in the model's own names and lines, what the compiler made of a problem and how the search went."""
