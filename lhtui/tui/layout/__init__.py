"""Where each pane goes. `boxes` has rectangles and the sizes that panes need; `arrange` places them.

`lesson` does so for a page of a lesson.
"""
