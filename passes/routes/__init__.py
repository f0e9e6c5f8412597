"""What the passes that recognise routes share."""
