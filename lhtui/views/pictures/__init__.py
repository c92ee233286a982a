"""Pictures of a path, for players with two or three strategies.

A method describes its path as a `PictureData` (in `data`). `regions`, `envelope` and `polytope` each draw one
kind of picture from that, with the help of `shared`, and `gallery` arranges them in a pane.
"""
