"""Models with jumps at fixed times: periodic chains and proof tests."""
