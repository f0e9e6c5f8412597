"""Routes and schedules with one more rule each, beside the libraries that specialise in them."""
