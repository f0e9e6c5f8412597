"""Large generated instances of packing boxes and of choosing a subset, each written in several ways."""
