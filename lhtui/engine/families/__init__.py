"""Generated games: a module for each family, their registry, specs, and the random draws."""
