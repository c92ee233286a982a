"""All the equilibria of a game: the graph of paths between them, and vertex enumeration."""
