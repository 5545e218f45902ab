"""Derivatives, integrals and approximations of expressions over measures."""
