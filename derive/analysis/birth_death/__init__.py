"""Birth-death chains whose measures are left as sums and products."""
