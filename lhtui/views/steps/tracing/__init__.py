"""Showing the method `tracing`: the weight of the prior, the beliefs, and what each strategy earns."""
