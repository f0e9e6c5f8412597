"""What `fuse-views` is made of."""
