"""Styled text in a grid of cells: lines, words, numbers, colours, and plain ASCII.

The charts are `curves` and `bars`. They take their ticks from `axes`, and draw through `plot`.
"""
