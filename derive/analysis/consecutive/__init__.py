"""Consecutive k-out-of-n structures."""
