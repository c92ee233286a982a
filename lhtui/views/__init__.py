"""Pure functions from values to styled text, shared by the commands and the explorer."""
