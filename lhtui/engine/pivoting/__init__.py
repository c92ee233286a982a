"""The mathematics of one pivot, in exact arithmetic: bases, polytopes, dictionaries and the ratio test.

Beside it stand the rules for restarting a path, regret, and best-response regions.
"""
