"""A document to source files, and those to a PDF."""
