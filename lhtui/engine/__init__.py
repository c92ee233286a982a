"""The mathematics: games, paths, methods and equilibria. No input or output happens here."""
