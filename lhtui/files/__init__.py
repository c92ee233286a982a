"""Files of any kind, with no knowledge of what they hold.

`reading` opens a file, and `writing` writes one whole or not at all. Both turn the system's errors into
messages for the user.
"""
