"""Rewards and frequencies of models that are, or become, Markov chains."""
