"""Systems and networks solved through their Boolean structure."""
