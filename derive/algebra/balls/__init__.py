"""Values in ball arithmetic, and integrals and Taylor models built on them."""
