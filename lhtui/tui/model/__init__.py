"""The explorer without a screen: its state, its background jobs, and what it saves."""
