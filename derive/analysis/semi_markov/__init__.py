"""Measures of semi-Markov processes."""
