"""Formulas, and exact operations on them: series, sums, inverse transforms and integrals in time."""
