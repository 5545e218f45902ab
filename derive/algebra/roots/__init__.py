"""Where an expression in one variable is zero, and its sign in between."""
