"""Exact kernels that know nothing of reliability."""
