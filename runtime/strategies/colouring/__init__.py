"""Graph colouring: TabuCol within the memetic algorithm HEAD."""
