"""Linear systems of chains over rational functions."""
