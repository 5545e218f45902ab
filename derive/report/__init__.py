"""Results to a neutral document, and the document to LaTeX or Typst and a PDF."""
