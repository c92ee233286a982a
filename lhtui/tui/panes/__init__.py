"""The widgets of the main screen. Each is given the values that it draws, and holds no truth of its own.

A numbered pane declares itself in its own module, and `registry` lists them in the order of their keys.
"""
