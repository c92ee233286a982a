"""A journey with its tableaux and sentences, as a document. Each format yields its text piece by piece."""
