"""Views of a sweep: its charts, its statistics and its findings."""
