"""derive against Storm, SCRAM and Graphillion. Run `python -m benchmarks`; docs/benchmarks.md gives the method."""
