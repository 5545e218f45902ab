"""Diagrams and plots, drawn with matplotlib as vector graphics."""
