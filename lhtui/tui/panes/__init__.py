"""The panes of the main screen. Each draws a value and holds no truth of its own."""
