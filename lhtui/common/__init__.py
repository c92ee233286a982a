"""What every layer needs: errors, safe text, exact numbers, options and their registries.

Long work is watched through `stopping`, and moved to a thread by `background` or to a process by `children`.
"""
