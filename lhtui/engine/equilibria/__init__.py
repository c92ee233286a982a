"""All the equilibria of a game.

`search` fills a `result` from the `graph` of paths and from an `enumeration` of one polytope, whose
`vertices` find their partners in `faces` of the other. `components` groups what it has found.
"""
