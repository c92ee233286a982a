"""The explorer without a screen. `explorer` is the centre, and the other modules are its parts.

They run background jobs, analyse the open game, run the sweep, save the user's place and describe dialogs.
"""
