"""The widgets of the main screen. Each draws a value that it is given, and changes nothing.

`base` has their base classes, and `registry` lists the numbered panes in the order of their keys.
"""
