"""Typed and spreadsheet text: split into rows of cells, then read as pairs, blocks or sized numbers."""
