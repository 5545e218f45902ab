"""The measures of a discrete-time chain."""
