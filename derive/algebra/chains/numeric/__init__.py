"""Chains whose rates are numbers, by methods that never subtract."""
