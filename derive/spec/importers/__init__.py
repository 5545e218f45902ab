"""Readers of the files that people already have: Open-PSA fault trees, and GML, GraphML and SNDlib topologies."""
