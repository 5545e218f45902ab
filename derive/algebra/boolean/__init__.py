"""Decision diagrams: probabilities and minimal sets of Boolean conditions without a table of all states."""
