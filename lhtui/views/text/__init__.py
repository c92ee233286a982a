"""Styled text in a grid of cells: lines, numbers, colours, charts, and plain ASCII."""
