"""Each module turns one kind of result into blocks of a document."""
