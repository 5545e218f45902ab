"""Formulas and models in the languages of other tools."""
