"""Exporting a path, with its tableaux and sentences, as a document.

`formats` lists the formats, and `documents` has a writer for each. `latex` and `latex_picture` serve the
writer of the LaTeX handout, and `exercise` leaves blanks in the steps.
"""
