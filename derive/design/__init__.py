"""Choosing between designs: rankings with their crossovers, and requirements with their margins and thresholds."""
