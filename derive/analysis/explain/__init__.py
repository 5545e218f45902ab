"""Derivations, written from what the routes found. Nothing that solves imports from here."""
