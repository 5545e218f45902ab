"""The expression language: names, parsers, printers and units."""
