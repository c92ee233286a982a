"""Experiments over many random games: plans, summaries, running, saving."""
