"""Views of a game and of one step on its path."""
