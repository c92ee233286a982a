"""The method `symmetric`, step by step."""
