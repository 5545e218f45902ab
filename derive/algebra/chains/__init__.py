"""The linear algebra of chains."""
