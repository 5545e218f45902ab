"""Phased missions."""
