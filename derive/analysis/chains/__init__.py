"""Measures of Markov chains."""
