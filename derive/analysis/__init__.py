"""Measures: functions from a model to a solution with its steps."""
