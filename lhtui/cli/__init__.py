"""The command line: a module for each command, which calls and prints.

`main` runs one, and `arguments` has the grammar. `console`, `streams`, `plotting` and `long_paths` help.
"""
