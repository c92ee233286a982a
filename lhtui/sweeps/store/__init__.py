"""A sweep's files: the saved document, and the CSV of its games."""
