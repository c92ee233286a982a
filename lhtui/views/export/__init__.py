"""A journey with its tableaux and sentences, as a document.

A format is a module whose `write` yields the text piece by piece, and a line in `formats`.
"""
