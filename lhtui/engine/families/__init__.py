"""Generated games: a module for each family, which declares a `family.Family`, and their `registry`.

`specs` reads their names. `drawn` and `structured` are the two ways to hold one, and both rest on `draws`.
"""
