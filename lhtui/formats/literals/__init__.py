"""Matrices as programming languages write and print them. Nothing is evaluated.

`comments` removes what is surely no code, and `script` finds the matrices in the rest and judges all that
stands around them. `brackets` and `r` each read one family of notations.
"""
