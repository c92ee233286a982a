"""Reading and writing games, and turning a GAME argument into a game."""
