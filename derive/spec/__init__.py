"""Spec files and imported files, validated once into models, claims and comparisons."""
