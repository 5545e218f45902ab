"""Immutable models, which yield generator matrices and conditions."""
