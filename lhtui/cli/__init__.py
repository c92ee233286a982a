"""The command line. Each command is a module of its name with a function `run`, imported when it is used.

`main` runs a command and `arguments` declares the flags. `streams` and `console` are what the commands share.
"""
