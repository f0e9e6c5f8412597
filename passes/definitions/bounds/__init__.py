"""What `derive-bounds` is made of."""
